# shellcheck shell=bash disable=SC2154
# The package formats. Each function writes into $out.

# archive FOLDER [TAR OPTION]... gives the same bytes for the same files, whoever made them and when.
archive() {
  tar -c -C "$1" --format=gnu --sort=name --owner=0 --group=0 --numeric-owner \
    --mtime="@$SOURCE_DATE_EPOCH" "${@:2}" .
}

# opkg reads only gzip.
compress() {
  libdeflate-gzip -"${1:-10}"
}

# copy_tree FROM TO: only the executable bit is taken from the checkout, whose umask may be any.
copy_tree() {
  mkdir -p "$2"
  tar -c -C "$1" --mode=u=rwX,go=rX . | tar -x -C "$2" --no-same-owner
}

# new_root SYSTEM HOME FOLDER
new_root() {
  copy_tree "$2" "$3/usr/lib/lanspan"
  copy_tree "$here/common" "$3"
  copy_tree "$here/$1/files" "$3"
}

installed_bytes() {
  find "$1" -type f -printf '%s\n' | awk '{ sum += $1 } END { print sum }'
}

# control_files FROM TO FLAVOUR SIZE
control_files() {
  copy_tree "$1" "$2"
  sed -i "s/@VERSION@/$version/; s/@FEATURE@/$feature/; s/@FLAVOUR@/$3/; s/@SIZE@/$4/" "$2"/*
}

# openwrt_packages HOME FLAVOUR
openwrt_packages() {
  local root=$work/$2/root parts=$work/$2/parts control=$work/$2/control name=$out/${stem}_$2
  new_root openwrt "$1" "$root"
  # Open to the service, whoever makes the state folder in it.
  mkdir "$root/etc/lanspan"
  cp "$name.cdx.json" "$root/usr/lib/lanspan/sbom.cdx.json"

  # The overlay has no settings, so unpacking it over an installation loses none.
  archive "$root" --exclude=./etc/default | compress >"$name.overlay.tar.gz" &
  local overlay=$!

  copy_tree "$root" "$root.ipk"
  install -D -m 644 "$root/usr/lib/lanspan/openwrt/config" "$root.ipk/etc/config/lanspan"
  control_files "$here/openwrt/control" "$control" "$2" "$(installed_bytes "$root.ipk")"
  mkdir "$parts"
  echo 2.0 >"$parts/debian-binary"
  archive "$root.ipk" | compress >"$parts/data.tar.gz"
  archive "$control" | compress >"$parts/control.tar.gz"
  tar -c -C "$parts" --format=gnu --owner=0 --group=0 --numeric-owner \
    --mtime="@$SOURCE_DATE_EPOCH" ./debian-binary ./data.tar.gz ./control.tar.gz |
    compress 1 >"$name.ipk"
  wait "$overlay"
}

# debian_package HOME
debian_package() {
  local root=$work/deb
  new_root debian "$1" "$root"
  cp "$out/${stem}_nojre.cdx.json" "$root/usr/lib/lanspan/sbom.cdx.json"
  install -D -m 644 "$1/NOTICE" "$root/usr/share/doc/lanspan/copyright"
  control_files "$here/debian/control" "$root/DEBIAN" nojre $(($(installed_bytes "$root") / 1024))
  find "$root" -exec touch -h -d "@$SOURCE_DATE_EPOCH" {} +
  dpkg-deb --root-owner-group -Zgzip --build "$root" "$out/${stem}_all.deb" >/dev/null
}
