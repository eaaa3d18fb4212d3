"""A pytest plugin that skips the command-line tests which cannot hold on Windows, and says why."""
import pytest

SKIPS = {
    "Windows has no SIGTERM. The tests of Ctrl-C and of the plugin's cancel run": [
        "test_a_stop_ends_the_wait", "test_a_signal_while_writing_leaves_nothing_behind[15]"],
    "Windows has no terminal devices, /dev/stdin or named pipes in folders": [
        "test_the_bar_shows_only_on_a_terminal", "test_a_folder_and_a_pipe",
        "test_places_that_cannot_hold_an_output"],
    "Wine hides symbolic links, and does not map modes to Windows' permissions": [
        "test_a_link_is_written_through", "test_our_own_files_are_replaced_with_their_permissions",
        "test_a_new_file_follows_the_umask", "test_a_read_only_folder"],
    "Linux's limit on file size kills Wine itself": [
        "test_running_out_of_space_keeps_the_old_files"],
    "The editor is a Linux process. test_under_wine.py holds files from a Windows one": [
        "test_a_file_that_is_being_edited_is_refused",
        "test_editing_that_starts_during_the_run_is_noticed"],
    "The zips have no C library": [
        "test_the_library_exports_just_its_header", "test_the_library_cannot_exit_or_print"],
    "Idle threads never spin on Windows, so the program sets nothing": [
        "test_idle_threads_soon_sleep"],
}


def pytest_collection_modifyitems(items):
    for item in items:
        for reason, names in SKIPS.items():
            if item.name in names or item.originalname in names:
                item.add_marker(pytest.mark.skip(reason=reason))
