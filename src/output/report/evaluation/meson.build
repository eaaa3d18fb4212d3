library_sources += files('evaluation_report.c')
library_sources += custom_target(
  'evaluation_files',
  input: view_queries + files(
    '../templates/report.css',
    'templates/evaluation.css',
    'templates/evaluation.html',
    'templates/evaluation.sql',
    'templates/interval.html',
    'templates/sentence.html',
    'templates/timeline.html',
  ),
  output: 'evaluation_files.c',
  command: embed + ['rs_evaluation_files', '@INPUT@'],
)
