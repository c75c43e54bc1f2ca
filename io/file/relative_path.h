/* Finding a file that another file names. */
#ifndef SS_IO_FILE_RELATIVE_PATH_H
#define SS_IO_FILE_RELATIVE_PATH_H

/** The path of `name`, which is absolute or relative to the folder of `file`. Free it. NULL if
 * memory ran out. */
char *ss_path_beside(const char *file, const char *name);

#endif
