# Each NAME.c is a target with its seeds in seeds/NAME. scripts/fuzz.sh runs them under libFuzzer.
fuzz_targets = ['config', 'container', 'feed', 'street', 'table', 'value']

has_libfuzzer = compiler.has_argument('-fsanitize=fuzzer-no-link')
foreach name : fuzz_targets
  common = {
    'include_directories': test_includes,
    'dependencies': core_dependency,
    'build_by_default': false,
  }
  replay = executable('replay_' + name, name + '.c', 'replay.c', kwargs: common)
  test('fuzz_seeds_' + name, replay, args: meson.current_source_dir() / 'seeds' / name)
  if has_libfuzzer
    executable('fuzz_' + name, name + '.c', link_args: '-fsanitize=fuzzer', kwargs: common)
  endif
endforeach
