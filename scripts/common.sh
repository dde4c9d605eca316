# What the scripts share: the project's Debian packages, and how to install them and to build.
# shellcheck shell=bash
# shellcheck disable=SC2034 # the lists are for the scripts that read this file

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")

build_packages=(gcc libc6-dev cmake ninja-build pkg-config mpich libmpich-dev libpcre2-dev
    libffi-dev zlib1g-dev libzstd-dev libxxhash-dev)
test_packages=(libcmocka-dev python3-pytest python3-pytest-xdist python3-igraph python3-pandas
    python3-numpy libigraph-dev time clang graphviz zstd iproute2 vim man-db)
# The tests of the HTML report are skipped without these.
browser_packages=(chromium chromium-driver python3-selenium)
lint_packages=(clang-format clang-tidy libclang-rt-dev flake8 mypy shellcheck)

# install_missing PACKAGE...: asks for root only if one is missing.
install_missing() {
    if ! command -v apt-get >/dev/null; then
        echo "This is not Debian, so nothing is installed. Needed, by their Debian names: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        if ! dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -x installed >/dev/null; then
            missing+=("$package")
        fi
    done
    if ((${#missing[@]} == 0)); then
        return
    fi
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "error: packages are missing; as root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}" >&2
    # One unreachable source fails the update, yet the others may hold all that is needed.
    "${as_root[@]}" apt-get update -qq >&2 || true
    quietly "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y --no-install-recommends --no-remove -o DPkg::Lock::Timeout=120 "${missing[@]}"
}

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
    local output
    if ! output=$("$@" 2>&1 </dev/null); then
        echo "$output" >&2
        return 1
    fi
}

# build FOLDER TARGET [CMAKE_OPTION...]: prints to standard error only, and leaves standard input.
build() {
    if command -v ninja >/dev/null; then
        export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}
    fi
    echo "Building in $1" >&2
    quietly cmake -S "$root" -B "$1" "${@:3}"
    if [[ -t 2 ]]; then
        cmake --build "$1" --target "$2" --parallel "$(nproc)" >&2 </dev/null
    else
        quietly cmake --build "$1" --target "$2" --parallel "$(nproc)"
    fi
}
