program_sources += files('process.c')
program_sources += import('windows').compile_resources(
  'roadspot.rc',
  depend_files: 'roadspot.manifest',
)
