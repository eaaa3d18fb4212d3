unit_tests += {'base': files('test_base.c'), 'threads': files('test_threads.c')}
