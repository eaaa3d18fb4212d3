# Each folder adds to these, and includes only the folders listed before it.
library_sources = []
source_includes = include_directories('.', '../include')

subdir('base')
subdir('network')
subdir('stats')
subdir('geo')
subdir('risk')
subdir('input')
subdir('output')
subdir('options')
subdir('reading')
subdir('placement')
subdir('covariates')
subdir('lists')
subdir('evaluate')
subdir('compare')
subdir('pipeline')
subdir('api')
subdir('cli')

# The program and the tests link the objects themselves; the shared library shows only the API.
core = static_library(
  'roadspot_core',
  library_sources,
  include_directories: source_includes,
  dependencies: library_dependencies,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
core_dependency = declare_dependency(
  link_with: core,
  include_directories: source_includes,
  dependencies: library_dependencies,
)
