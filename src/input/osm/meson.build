library_sources += files('forms.c', 'highways.c', 'layer.c', 'tags.c')
