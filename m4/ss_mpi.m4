# SS_MPI: look for MPI, which only steerspace-mpi links. --with-mpi insists on it, --without-mpi
# leaves it out, and MPI_CFLAGS with MPI_LIBS choose one that pkg-config does not know.
AC_DEFUN([SS_MPI], [
AC_ARG_WITH([mpi],
  [AS_HELP_STRING([--with-mpi], [build steerspace-mpi @<:@default: if MPI is found@:>@])],
  [], [with_mpi=check])
have_mpi=no
AS_IF([test "$with_mpi" != no],
  [PKG_CHECK_MODULES([MPI], [mpich], [have_mpi=yes],
    [PKG_CHECK_MODULES([MPI], [ompi-c], [have_mpi=yes], [:])])])
AS_IF([test "$with_mpi" = yes && test "$have_mpi" = no],
  [AC_MSG_ERROR([MPI was not found; on Debian and Ubuntu, install libmpich-dev and mpich])])
AM_CONDITIONAL([HAVE_MPI], [test "$have_mpi" = yes])
])
