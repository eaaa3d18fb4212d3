foreach topic : ['envelope', 'k_function', 'process', 'regression', 'smoother']
  unit_tests += {'excess_' + topic: files('test_@0@.c'.format(topic), 'fixtures.c')}
endforeach
