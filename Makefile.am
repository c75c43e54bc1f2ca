ACLOCAL_AMFLAGS = -I m4

# Written by build-aux/list-sources, so that a new file needs no line here.
include $(srcdir)/sources.am

AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir) -I$(srcdir)/include -I. $(DEPS_CFLAGS) \
	-include core/base/portable.h
# A fused multiply-add rounds differently, so results would depend on the processor.
AM_CFLAGS = -std=c11 -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes \
	-Wmissing-prototypes $(WERROR) -ffp-contract=off -fno-math-errno -fvisibility=hidden \
	$(OPENMP_CFLAGS)

bin_PROGRAMS =
EXTRA_PROGRAMS =
noinst_LTLIBRARIES = libinternal.la
BUILT_SOURCES =
CLEANFILES = builtin_data.c
EXTRA_DIST = $(data_files) $(other_files) CONTRIBUTING.md quickstart \
	build-aux/configure-in build-aux/embed-data build-aux/install-packages build-aux/list-sources \
	.clang-format .clang-tidy .gitignore .npmrc eslint.config.js package.json package-lock.json \
	tsconfig.json

# Where two folders have a file of one name, libtool renames an object as it archives them, and says
# so even when told to be silent. Its errors go to standard error.
quiet_link = $(LINK) >/dev/null

# The program and the tests link this; the shared library exports its SS_API part.
libinternal_la_SOURCES = $(library_sources)
nodist_libinternal_la_SOURCES = builtin_data.c
libinternal_la_LIBADD = $(kernel_libraries) $(DEPS_LIBS)
libinternal_la_LINK = $(quiet_link)

lib_LTLIBRARIES = libsteerspace.la
libsteerspace_la_SOURCES =
libsteerspace_la_LIBADD = libinternal.la
libsteerspace_la_LDFLAGS = -version-info 1:0:1 -no-undefined -export-symbols-regex '^ss_'
pkginclude_HEADERS = $(public_headers)

builtin_data.c: $(data_files) $(srcdir)/build-aux/embed-data $(srcdir)/sources.am
	$(AM_V_GEN)(cd $(srcdir) && build-aux/embed-data $(data_files)) >$@.tmp && mv $@.tmp $@

include $(srcdir)/sim/local.am
include $(srcdir)/cli/local.am
include $(srcdir)/cli/mpi/local.am
include $(srcdir)/install/local.am
include $(srcdir)/tests/local.am
include $(srcdir)/bench/local.am
