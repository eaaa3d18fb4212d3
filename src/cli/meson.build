program_sources = files('display.c', 'heap.c', 'help.c', 'main.c')
