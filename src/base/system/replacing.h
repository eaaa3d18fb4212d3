/// The steps of replacing a file as a whole. A call that fails gives -1 or false, and sets errno.
#ifndef RS_BASE_SYSTEM_REPLACING_H
#define RS_BASE_SYSTEM_REPLACING_H

#include <stdbool.h>

/// Makes a file that must not exist. It can be renamed and removed while the descriptor is open.
int rs_file_create(const char *path);

/// Opens a file, but not through a link, so that it can be locked and then removed.
int rs_file_open_to_lock(const char *path);

/// False when another holds the lock, which lasts until its descriptor is closed or its program
/// dies. A file system without locks refuses nobody.
bool rs_file_lock(int descriptor);

bool rs_file_is_at(int descriptor, const char *path);

/// Gives the file the owner and permissions of `model`, as far as it can. Its owner may write to
/// it until it is `finished`.
void rs_file_inherit(int descriptor, const char *model, bool finished);

/// Has the system start writing the file to the disk, without waiting.
void rs_file_start_sync(int descriptor);
bool rs_file_sync(int descriptor);

/// Whether an open file cannot be replaced, as on Windows while QGIS or Excel shows it.
bool rs_file_is_held(const char *path);

/// Renames in one step. Both paths are absolute. EBUSY means that `to` is held.
bool rs_file_replace(const char *from, const char *to);

#endif
