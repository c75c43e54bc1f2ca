AC_INIT([steerspace], [1.1.0])
m4_syscmd([build-aux/list-sources])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
SS_SPARE_CORE_FOLDER
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])
AC_CANONICAL_HOST

AS_CASE(["$prefix$exec_prefix$bindir$libdir"], [*' '*],
  [AC_MSG_ERROR([libtool cannot install under a path with a space; choose another prefix])])

AC_PROG_CC
AC_PROG_CXX
AM_PROG_AR
LT_INIT([disable-static])
m4_ifndef([PKG_PROG_PKG_CONFIG],
  [m4_fatal([pkg-config's macros were not found; on Debian and Ubuntu, install pkgconf])])
PKG_PROG_PKG_CONFIG
AS_IF([test -z "$PKG_CONFIG"],
  [AC_MSG_ERROR([pkg-config was not found; on Debian and Ubuntu, install pkgconf])])

AC_OPENMP
AS_IF([test "$ac_cv_prog_c_openmp" = unsupported],
  [AC_MSG_ERROR([OpenMP was not found; with clang on Debian and Ubuntu, install libomp-dev])])
AC_SEARCH_LIBS([sqrt], [m])
AC_SEARCH_LIBS([dlopen], [dl])
SS_PORTABLE

SS_REQUIRE([GSL], [gsl], [libgsl-dev])
SS_REQUIRE([HDF5], [hdf5 >= 1.10.7], [libhdf5-dev])
SS_REQUIRE([DEFLATE], [libdeflate], [libdeflate-dev])
SS_REQUIRE([ZLIB], [zlib], [zlib1g-dev])
SS_REQUIRE([XML], [libxml-2.0], [libxml2-dev])
SS_REQUIRE([JANSSON], [jansson], [libjansson-dev])
SS_REQUIRE([INIH], [inih], [libinih-dev])
SS_REQUIRE([SQLITE], [sqlite3], [libsqlite3-dev])
SS_REQUIRE([GEOS], [geos], [libgeos-dev])
SS_REQUIRE([PNG], [libpng], [libpng-dev])
SS_REQUIRE([YAML], [yaml-0.1], [libyaml-dev])
SS_REQUIRE([GIF], [libgif], [libgif-dev])
SS_REQUIRE([CAIRO], [cairo], [libcairo2-dev])
AC_SUBST([DEPS_CFLAGS])
AC_SUBST([DEPS_LIBS])

PKG_CHECK_MODULES([CRITERION], [criterion], [have_criterion=yes], [have_criterion=no
  AC_MSG_WARN([Criterion was not found; for make check, install libcriterion-dev])])
AM_CONDITIONAL([HAVE_CRITERION], [test "$have_criterion" = yes])

SS_PYTHON
SS_X86_KERNELS
SS_MPI
SS_RVO2

AM_CONDITIONAL([CROSS_COMPILING], [test "$cross_compiling" = yes])

AC_CONFIG_FILES([Makefile install/steerspace.pc])
AC_OUTPUT
