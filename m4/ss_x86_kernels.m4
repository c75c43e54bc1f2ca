# SS_X86_KERNELS: on x86-64, also build the simulator's AVX2 and AVX-512 kernels.
AC_DEFUN([SS_X86_KERNELS], [
  AC_ARG_ENABLE([x86-kernels],
    [AS_HELP_STRING([--disable-x86-kernels], [build the portable simulator kernel alone])])
  AS_IF([test "$host_cpu" != x86_64], [enable_x86_kernels=no])
  AS_IF([test "$enable_x86_kernels" != no],
    [AC_DEFINE([HAVE_X86_KERNELS], [1], [The AVX2 and AVX-512 kernels are built.])])
  AM_CONDITIONAL([X86_KERNELS], [test "$enable_x86_kernels" != no])
])
