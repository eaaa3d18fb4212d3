# The manual page and the completion come from the program's own --help, so they cannot drift.
if meson.can_run_host_binaries()
  custom_target(
    output: 'roadspot.1',
    command: [find_program('make_manual.py'), roadspot_program, '@OUTPUT@'],
    depend_files: 'help_text.py',
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
  install_symlink(
    'roadspot-nightly.1',
    pointing_to: 'roadspot.1',
    install_dir: get_option('mandir') / 'man1',
  )
  custom_target(
    'completion',
    output: 'roadspot',
    command: [find_program('make_completion.py'), roadspot_program, '@OUTPUT@'],
    depend_files: ['help_text.py', 'completion.bash'],
    install: true,
    install_dir: get_option('datadir') / 'bash-completion' / 'completions',
  )
endif

nightly_folder = get_option('datadir') / 'roadspot' / 'nightly'
install_subdir(
  '../nightly',
  install_dir: nightly_folder,
  strip_directory: true,
  exclude_directories: '__pycache__',
)
# A relative link survives DESTDIR and a moved prefix; it needs the usual bin beside share.
link_base = get_option('bindir') == 'bin' ? '..' : get_option('prefix')
install_symlink(
  'roadspot-nightly',
  pointing_to: link_base / nightly_folder / 'roadspot_nightly.py',
  install_dir: get_option('bindir'),
)

# Under /usr, QGIS finds the plugin by itself.
install_subdir(
  '../qgis/roadspot',
  install_dir: get_option('datadir') / 'qgis' / 'python' / 'plugins',
  exclude_directories: '__pycache__',
)
manual_folder = get_option('datadir') / 'doc' / 'roadspot'
install_data('../../README.md', install_dir: manual_folder)
install_subdir('../../docs', install_dir: manual_folder)
install_subdir(
  '../../sample_data',
  install_dir: get_option('datadir') / 'roadspot',
  exclude_directories: 'generator',
)
