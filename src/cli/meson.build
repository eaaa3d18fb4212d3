program_sources = files('display.c', 'heap.c', 'help.c', 'main.c', 'stopping.c', 'waiting.c')
subdir(on_windows ? 'windows' : 'posix')

# waiting.c says why. Its symbols stay hidden from any library that loads the shared runtime.
static_openmp = []
if compiler.get_id() == 'gcc' and host_machine.system() == 'linux'
  static_openmp = declare_dependency(
    dependencies: compiler.find_library('gomp', static: true, required: false),
    link_args: '-Wl,--exclude-libs,libgomp.a',
  )
endif
