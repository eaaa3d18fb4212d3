# shellcheck shell=bash
# Reads any release of the Debian archive that apt is set up for, and leaves the system as it is.

archive_address() {
    local address
    # shellcheck disable=SC2016 # These are apt's own placeholders.
    address=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sort -u | head -n 1)
    if [[ -z $address ]]; then
        echo "apt knows no Debian archive here. Run this on Debian, after apt-get update." >&2
        return 1
    fi
    echo "$address"
}

# open_archive FOLDER TYPE RELEASE...     (TYPE is deb or deb-src)
# Keeps apt's lists and downloads in FOLDER, for the calls of archive_get that follow.
open_archive() {
    local state=$1 type=$2 address release
    shift 2
    address=$(archive_address)
    mkdir -p "$state"/{lists/partial,archives/partial,empty}
    : >"$state/status"
    for release; do
        echo "$type [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $address $release main"
    done >"$state/sources.list"
    archive_options=(
        -o "Dir::Etc::SourceList=$state/sources.list" -o "Dir::Etc::SourceParts=$state/empty"
        -o "Dir::State::Lists=$state/lists" -o "Dir::State::status=$state/status"
        -o "Dir::State::extended_states=$state/extended_states" -o "Dir::Cache=$state"
        -o "Dir::Cache::archives=$state/archives" -o APT::Sandbox::User="$(id -un)"
        -o Acquire::Retries=3 -o Acquire::Languages=none
    )
    archive_get update
}

archive_get() {
    apt-get --quiet --yes "${archive_options[@]}" "$@"
}
