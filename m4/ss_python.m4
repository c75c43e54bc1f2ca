# SS_PYTHON: look for Python, and choose the folder for its module. Automake's is site-packages,
# which Debian's Python never reads, so a folder under the prefix that Python does read comes first.
AC_DEFUN([SS_PYTHON], [
  AM_PATH_PYTHON([3.9], [], [:])
  AM_CONDITIONAL([HAVE_PYTHON], [test "$PYTHON" != :])
  AS_IF([test "$prefix" = NONE], [ss_prefix=$ac_default_prefix], [ss_prefix=$prefix])
  ss_site=`"$PYTHON" -c 'import site; print(*site.getsitepackages(), sep="\n")' 2>/dev/null |
    sed -n "s|^$ss_prefix/lib/||p" | sed 1q`
  AS_IF([test -n "$ss_site"], [pythondir='${prefix}'/lib/$ss_site])
  pkgpythondir='${pythondir}'/$PACKAGE
])
