if on_windows
  library_sources += files(
    'windows/files.c',
    'windows/gnu.c',
    'windows/locale.c',
    'windows/native.c',
    'windows/replacing.c',
  )
else
  library_sources += files('posix/files.c', 'posix/locale.c', 'posix/replacing.c')
endif
