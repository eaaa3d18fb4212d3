# What the styles, the project and the report share.
library_sources += files('focus.c', 'formats.c', 'grades.c', 'record.c', 'template.c', 'view.c')
view_queries = files('view.sql')
embed = [find_program('python3'), files('embed.py'), '@OUTPUT@']
