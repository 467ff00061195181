# shellcheck shell=bash
# Debian 12's packages for any architecture. apt verifies them, with lists and state of its own, so
# this needs no root and changes nothing on the machine.

# The same archives that this machine's apt uses.
debian_sources() {
  if [[ -n ${LANSPAN_APT_SOURCES:-} ]]; then
    cat "$LANSPAN_APT_SOURCES"
    return
  fi
  # shellcheck disable=SC2016
  apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE) $(COMPONENT)' \
    'Identifier: Packages' |
    sed -En 's,^\S+ bookworm(-security|-updates)? main$,deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] &,p' |
    sort -u
}

# debian_packages ARCH PACKAGE... prints a folder that holds each as PACKAGE.deb. They are fetched
# together, once, so that their versions agree and later builds repeat.
debian_packages() (
  local arch=$1 cache folder sources state deb
  shift
  cache=${LANSPAN_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/lanspan}
  mkdir -p "$cache"
  cache=$(readlink -f -- "$cache")
  sources=$(debian_sources)
  folder=$cache/$arch-$(sha256sum <<<"$* $sources" | cut -c1-12)
  exec 9>"$folder.lock"
  flock 9
  if [[ ! -d $folder ]]; then
    [[ -n $sources ]] || fail "apt has no Debian 12 archive here; name one in LANSPAN_APT_SOURCES"
    echo "build: fetching Debian's $arch packages into $folder" >&2
    state=$folder.partial
    rm -rf "$state"
    mkdir -p "$state"/{lists/partial,debs,none}
    : >"$state/status"
    echo "$sources" >"$state/sources.list"
    local apt=(
      apt-get -qq -o Acquire::Retries=3 -o Acquire::Languages=none
      -o APT::Architecture="$arch" -o APT::Architectures="$arch" -o APT::Sandbox::User="$(id -un)"
      -o Dir::State="$state" -o Dir::State::status="$state/status" -o Dir::Cache="$state"
      -o Dir::Cache::pkgcache=pkgcache.bin
      -o Dir::Etc::SourceList="$state/sources.list" -o Dir::Etc::SourceParts="$state/none"
      -o Dir::Etc::PreferencesParts="$state/none" -c "$state/no-hooks.conf"
    )
    printf '#clear APT::Update::%s;\n' Pre-Invoke Post-Invoke Post-Invoke-Success \
      >"$state/no-hooks.conf"
    cd "$state/debs" || exit
    { "${apt[@]}" --error-on=any update && "${apt[@]}" download "$@"; } >&2 ||
      fail "apt could not fetch the $arch packages"
    for deb in *.deb; do
      mv "$deb" "${deb%%_*}.deb"
    done
    mv "$state/debs" "$folder"
    rm -rf "$state"
  fi
  echo "$folder"
)

# debian_extract DEB FOLDER PATTERN...
debian_extract() {
  mkdir -p "$2"
  dpkg-deb --fsys-tarfile "$1" | tar -x -C "$2" --no-same-owner --wildcards "${@:3}"
}
