# SS_MPI: look for MPI.
AC_DEFUN([SS_MPI], [:])
