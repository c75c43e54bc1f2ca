# SS_REQUIRE(PREFIX, MODULE, DEBIAN-PACKAGE)
# Adds a pkg-config module to DEPS_CFLAGS and DEPS_LIBS, or stops and names its package.
# Its headers count as system headers, so that our warnings are about our code.
AC_DEFUN([SS_REQUIRE], [
  PKG_CHECK_MODULES([$1], [$2], [],
    [AC_MSG_ERROR([$2 was not found; on Debian and Ubuntu, install $3])])
  DEPS_CFLAGS="$DEPS_CFLAGS `echo " $$1_CFLAGS" | sed 's/ -I/ -isystem /g'`"
  DEPS_LIBS="$DEPS_LIBS $$1_LIBS"
])
