# shellcheck shell=bash disable=SC2154
# The trimmed Java runtime with its own glibc, which needs nothing from the gateway but a kernel.

readonly MODULES=(java.base java.logging java.xml jdk.crypto.ec)
readonly LIBRARIES=(
  libc.so.6 libm.so.6 libdl.so.2 libpthread.so.0 libstdc++.so.6 libgcc_s.so.1 libz.so.1
)
# Each Debian package of which something is carried, with its licence.
declare -rA CARRIED=(
  [openjdk-17-jdk-headless]='GPL-2.0-only WITH Classpath-exception-2.0'
  [libc6]='LGPL-2.1-or-later'
  [libc-bin]='LGPL-2.1-or-later'
  [libstdc++6]='GPL-3.0-or-later WITH GCC-exception-3.1'
  [libgcc-s1]='GPL-3.0-or-later WITH GCC-exception-3.1'
  [zlib1g]='Zlib'
)

carried_packages() {
  printf '%s\n' "${!CARRIED[@]}" | sort
}

runtime_packages() {
  local packages debian_arch=${1/aarch64/arm64}
  mapfile -t packages < <(carried_packages)
  debian_packages "${debian_arch/x86_64/amd64}" "${packages[@]}" gcc-12-base base-files
}

# runtime ARCH FOLDER
runtime() {
  local folder=$2 debs root=$work/debian jmods package library
  debs=$(runtime_packages "$1")
  mapfile -t jmods < <(printf '*/jmods/%s.jmod\n' "${MODULES[@]}")
  debian_extract "$debs/openjdk-17-jdk-headless.deb" "$root" "${jmods[@]}"
  for package in libc6 libc-bin libstdc++6 libgcc-s1 zlib1g gcc-12-base base-files; do
    debian_extract "$debs/$package.deb" "$root"
  done

  link_modules "$root"/usr/lib/jvm/*/jmods "$folder"
  chmod -R u+w "$folder"
  rm -r "$folder"/{bin/keytool,conf/sdp} "$folder"/lib/{classlist,jexec,jrt-fs.jar,jspawnhelper}
  find "$folder" -name libjsig.so -delete
  find "$folder" -name libjvm.so -exec eu-strip {} \;

  for library in "${LIBRARIES[@]}"; do
    install -m 644 "$(find "$root" -path "*/lib/*-linux-*/$library")" "$folder/lib"
  done
  mkdir "$folder/lib/locale"
  cp -r "$root/usr/lib/locale/C.utf8" "$folder/lib/locale"
  # Java finds its home from the running program, which is the loader. ps shows the loader's name.
  install "$(find "$root" -type f -name 'ld-linux*')" "$folder/bin/lanspan"
  mv "$folder/bin/java" "$folder/bin/java.elf"
  install "$here/runtime/java" "$folder/bin/java"

  for package in libc6 gcc-12-base zlib1g; do
    cp "$root/usr/share/doc/$package/copyright" "$folder/legal/$package.copyright"
  done
  cp "$root"/usr/share/common-licenses/{GPL-2,GPL-3,LGPL-2.1} "$folder/legal"
  runtime_sources "$debs" >"$folder/legal/SOURCES"
  archive "$folder/legal" | compress >"$folder/licences.tar.gz"
  rm -r "$folder/legal"
}

# jlink links only the modules of its own version, whichever JDK built the bundles.
jlink_17() {
  local jlink
  for jlink in jlink /usr/lib/jvm/java-17-*/bin/jlink; do
    [[ $("$jlink" --version 2>/dev/null) != 17* ]] || { echo "$jlink" && return; }
  done
  fail "install these Debian packages first: openjdk-17-jdk-headless"
}

link_modules() {
  "$jlink" -J-XX:TieredStopAtLevel=1 -J-XX:+UseSerialGC --module-path "$1" --output "$2" \
    --add-modules "$(IFS=, && echo "${MODULES[*]}")" \
    --strip-java-debug-attributes --no-header-files --no-man-pages \
    --exclude-resources "regex:$(unused_resources "$1")"
}

# jlink refuses to empty an exported package, so the smallest class of each stays.
unused_resources() {
  local unused kept module
  unused=$(grep '^[^#]' "$here/runtime/unused" | paste -sd'|')
  kept=$(
    for module in "${MODULES[@]}"; do
      # A jmod is a zip file after four bytes.
      tail -c +5 "$1/$module.jmod" >"$work/module.zip"
      unzip -lqq "$work/module.zip" 'classes/*.class' |
        awk -v module="$module" '{ sub(/^classes/, "/" module, $4); print $1, $4 }'
    done | sort -n | cut -d' ' -f2 | grep -vF '$' |
      awk '{ package = $0; sub(/[^\/]*$/, "", package) } !seen[package]++' |
      grep -Ex "$unused" | paste -sd'|'
  )
  echo "(?!(?:$kept)\$)(?:$unused)"
}

runtime_sources() {
  local package
  echo "The runtime is made of these Debian 12 packages. \`apt-get source NAME=VERSION\`, or"
  echo "Debian's snapshot archive, gives the source of each."
  echo
  for package in $(carried_packages); do
    # shellcheck disable=SC2016
    dpkg-deb -W --showformat '${source:Package}=${source:Version}\n' "$1/$package.deb"
  done | sort -u
}
