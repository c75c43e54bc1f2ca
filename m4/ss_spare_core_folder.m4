# SS_SPARE_CORE_FOLDER: Autoconf clears up with `rm -f core ...`, meaning a core dump. On our folder
# of that name rm complains after every check, and the last clearing-up stops halfway.
AC_DEFUN([SS_SPARE_CORE_FOLDER], [
rm() {
  if test "$[1] $[2]" = "-f core" && test -d core; then
    shift 2
    command rm -f "$[@]"
  else
    command rm "$[@]"
  fi
}
])
