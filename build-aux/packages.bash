# shellcheck shell=bash
# Finding out which Debian packages are missing, and installing them. Sourced by ./bootstrap.

readonly apt_lock_seconds=600

say() {
    printf 'bootstrap: %s\n' "$*" >&2
}

have_command() {
    command -v "$1" >/dev/null
}

have_header() {
    # shellcheck disable=SC2086 # Both may hold several words.
    ${CC:-cc} ${CPPFLAGS-} -E -x c - <<<"#include <$1>" &>/dev/null
}

# What the build needs is recognised by what it provides, so any distribution's copy will do.
package_present() {
    local compiler
    case $1 in
    autoconf | automake | clang | jq | make | mandoc | pigz | pkg-config | spin | sysbench)
        have_command "$1"
        ;;
    gcc) compiler=${CC:-cc} && have_command "${compiler%% *}" ;;
    g++) compiler=${CXX:-c++} && have_command "${compiler%% *}" ;;
    libtool) have_command libtoolize ;;
    libc6-dev) have_header pthread.h ;;
    libxxhash-dev) have_header xxhash.h ;;
    libdw-dev) have_header elfutils/libdwfl.h ;;
    check) pkg-config --exists check 2>/dev/null ;;
    *) [[ $(dpkg-query --show --showformat='${db:Status-Status}\n' -- "$1" 2>/dev/null) == installed* ]] ;;
    esac
}

# Sets the caller's `missing` array.
find_missing() {
    local package
    missing=()
    for package; do
        if [[ ! $package =~ ^[a-z0-9][a-z0-9+.:-]*[a-z0-9+]$ ]]; then
            say "'$package' is not the name of a package"
            exit 2
        fi
        package_present "$package" || missing+=("$package")
    done
}

is_root() {
    [[ $(id -u) == 0 ]]
}

# sudo may ask for a password only where someone is there to type it.
can_be_root() {
    is_root || { have_command sudo && { sudo -n true 2>/dev/null || { [[ -t 0 ]] && sudo -v; }; }; }
}

# SYSTEMD_OFFLINE and RUNLEVEL keep a package's scripts from starting its service.
apt_get() {
    local -a command=(env LC_ALL=C DEBIAN_FRONTEND=noninteractive SYSTEMD_OFFLINE=1 RUNLEVEL=1
        apt-get -qq -o "DPkg::Lock::Timeout=$apt_lock_seconds" "$@")
    local -i deadline=$((SECONDS + apt_lock_seconds))
    is_root || command=(sudo "${command[@]}")

    # The option above waits for dpkg's lock, but not for those of the lists and the cache.
    until apt_output=$("${command[@]}" 2>&1 </dev/null); do
        [[ $apt_output == *"Could not get lock"* ]] && ((SECONDS < deadline)) || return 1
        say "waiting for another apt to finish"
        sleep 3
    done
}

apt_install() {
    apt_get install --yes --no-install-recommends --no-remove "$@"
}

# Installs as many as it can. It is for packages_require to say whether that was enough.
packages_install() {
    local -a missing
    local package apt_output
    find_missing "$@"
    ((${#missing[@]} > 0)) || return 0

    if ! have_command apt-get; then
        say "no apt-get here to install these (Debian's names): ${missing[*]}"
    elif ! can_be_root; then
        say "no rights to install. As root, run: apt-get install ${missing[*]}"
    else
        say "installing ${missing[*]}"
        apt_install "${missing[@]}" && return
        # A new machine has no lists, and an old one's are stale.
        apt_get update || say "apt-get update failed: $apt_output"
        apt_install "${missing[@]}" && return
        for package in "${missing[@]}"; do
            apt_install "$package" || say "could not install $package: $apt_output"
        done
    fi
}

packages_require() {
    local -a missing
    find_missing "$@"
    if ((${#missing[@]} > 0)); then
        say "cannot go on without these packages: ${missing[*]}"
        exit 1
    fi
}
