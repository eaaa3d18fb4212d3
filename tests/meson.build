# Each folder lists its cmocka programs in `unit_tests`, as name: sources.
cmocka = dependency('cmocka', required: false)
if not cmocka.found()
  subdir_done()
endif

unit_tests = {}
unit_link_args = {}
slow_unit_tests = ['allocations'] # These start first, and scripts/test.sh --quick leaves them out.
test_includes = include_directories('.')
subdir('unit/base')
subdir('unit/network')
subdir('unit/stats')
subdir('unit/risk')
subdir('unit/corridors')
subdir('unit/excess')
subdir('unit/input')
subdir('unit/output')
subdir('unit/pipeline')
subdir('fuzz')

foreach name, sources : unit_tests
  program = executable(
    'test_' + name,
    sources,
    include_directories: test_includes,
    dependencies: [core_dependency, cmocka],
    link_args: unit_link_args.get(name, []),
    build_by_default: false,
  )
  slow = name in slow_unit_tests
  test(
    name,
    program,
    suite: slow ? 'slow' : 'quick',
    priority: slow.to_int(),
    timeout: 1800,
    env: {'OMP_WAIT_POLICY': 'passive'},
  )
endforeach
