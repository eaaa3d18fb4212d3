project(
  'roadspot',
  'c',
  version: '1.0.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>=0.61',
  default_options: ['c_std=c11', 'optimization=3', 'debug=true', 'warning_level=3'],
)

compiler = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  '-DGEOS_USE_ONLY_R_API',
  '-DRS_VERSION="@0@"'.format(meson.project_version()),
  # Neither changes a result; both let loops with sqrt and comparisons vectorise.
  '-fno-math-errno',
  '-fno-trapping-math',
  compiler.get_supported_arguments(
    '-Wcast-qual',
    '-Wconversion',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
  ),
  language: 'c',
)

on_windows = host_machine.system() == 'windows'
if on_windows
  gnu_header = meson.project_source_root() / 'src/base/system/windows/gnu.h'
  add_project_arguments('-include', gnu_header, language: 'c')
  # GCC 12 may spill into an MMX register and leave it in use. MinGW's exp and log then give NaN.
  add_project_arguments('-mno-mmx', language: 'c')
endif

compiler.has_header('Random123/philox.h', required: true)
library_dependencies = [
  compiler.find_library('m'),
  dependency('openmp'),
  dependency('threads'),
]
foreach name : ['gdal', 'geos', 'gsl', 'json-c', 'sqlite3']
  library_dependencies += dependency(name, include_type: 'system')
endforeach

subdir('src')

roadspot_program = executable(
  'roadspot',
  program_sources,
  dependencies: [static_openmp, core_dependency],
  install: true,
)
# Windows gets the program alone, and is tested from Linux.
if on_windows
  subdir_done()
endif

roadspot_library = shared_library(
  'roadspot',
  link_whole: core,
  link_args: '-Wl,--version-script=' + meson.project_source_root() / 'src/exports.map',
  link_depends: 'src/exports.map',
  dependencies: library_dependencies,
  version: meson.project_version(),
  install: true,
)
install_headers('include/roadspot/roadspot.h', subdir: 'roadspot')
# Named by hand, or meson would make every user install the headers of our own dependencies.
import('pkgconfig').generate(
  name: 'roadspot',
  description: 'Finds where road accidents concentrate',
  libraries: ['-L${libdir}', '-lroadspot'],
)

subdir('scripts/package')
subdir('tests')
