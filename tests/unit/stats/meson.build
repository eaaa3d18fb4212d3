unit_tests += {'stats': files('test_stats.c')}
