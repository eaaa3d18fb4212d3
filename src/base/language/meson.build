library_sources += files('language.c')
library_sources += custom_target(
  'catalogues',
  output: 'catalogues.c',
  depfile: 'catalogues.d',
  command: [
    find_program('python3'),
    files('catalogues.py'),
    find_program('msgfmt'),
    '@OUTPUT@',
    '@DEPFILE@',
  ],
)
