library_sources += files('book.c', 'lexicon.c', 'likeness.c', 'street_name.c')
