unit_tests += {
  'api': files('test_api.c'),
  'allocations': files('test_allocations.c', '../../../src/cli/heap.c'),
}
unit_link_args += {'allocations': ['-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free']}
