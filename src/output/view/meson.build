# What the styles, the project, the report and the spreadsheet share.
library_sources += files('focus.c', 'formats.c', 'globe.c', 'grades.c', 'record.c', 'template.c', 'view.c')
view_queries = files('view.sql')
result_queries = files('results.sql')
embed = [find_program('python3'), files('embed.py'), '@OUTPUT@']
