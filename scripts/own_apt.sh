# Sourced. own_apt WORK KIND SUITE sets the array `apt` to an apt-get with package lists of its own
# under WORK, so that the system stays as it is. KIND is deb or deb-src.
own_apt() {
    local work=$1 mirror
    # shellcheck disable=SC2016 # apt fills in the fields
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Codename: bookworm' | sed -n 1p)
    [ -n "$mirror" ] || {
        echo "This needs Debian 12 and its package lists (apt-get update)." >&2
        exit 1
    }
    rm -rf "$work"
    mkdir -p "$work/lists/partial" "$work/cache/archives/partial"
    echo "$2 [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $3 main" >"$work/sources.list"
    apt=(apt-get -qq -o "Dir::Etc::sourcelist=$work/sources.list" -o Dir::Etc::sourceparts=-
        -o "Dir::State::lists=$work/lists" -o "Dir::Cache=$work/cache" -o "APT::Sandbox::User=$(id -un)")
    "${apt[@]}" update
}
