# SS_RVO2: look for an installed RVO2 to benchmark against.
AC_DEFUN([SS_RVO2], [:])
