# SS_RVO2: where the RVO2 library or its relative HRVO is installed, `make bench` runs it beside the
# simulator.
AC_DEFUN([SS_RVO2], [
  PKG_CHECK_MODULES([RVO2], [RVO], [have_rvo2=yes], [have_rvo2=no])
  AS_IF([test "$have_rvo2" = yes], [PKG_CHECK_VAR([RVO2_LIBDIR], [RVO], [libdir])])
  AM_CONDITIONAL([HAVE_RVO2], [test "$have_rvo2" = yes])
  PKG_CHECK_MODULES([HRVO], [HRVO], [have_hrvo=yes], [have_hrvo=no])
  AS_IF([test "$have_hrvo" = yes], [PKG_CHECK_VAR([HRVO_LIBDIR], [HRVO], [libdir])])
  AM_CONDITIONAL([HAVE_HRVO], [test "$have_hrvo" = yes])
])
