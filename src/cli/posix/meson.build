program_sources += files('process.c')
