unit_tests += {
  'blob': files('test_blob.c'),
  'columns': files('test_columns.c'),
  'writer': files('test_writer.c'),
}
