program_sources = files('display.c', 'help.c', 'main.c')
