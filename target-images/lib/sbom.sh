# shellcheck shell=bash disable=SC2154
# The CycloneDX bill of materials. Components are gathered as lines of tab-separated fields.

# component NAME VERSION LICENCE PURL FILE: FILE is what the hash is taken of.
component() {
  printf '%s\t%s\t%s\t%s\t%s\t%s\n' "$1" "$2" "$3" "$4" "${5##*/}" "$(sha256sum <"$5" | cut -c1-64)"
}

maven_purl() {
  { unzip -p "$1" "META-INF/maven/*/$(basename "$1" .jar)/pom.properties" 2>/dev/null || true; } |
    tr -d '\r' | awk -F= '{ p[$1] = $2 }
      END { if (NR) print "pkg:maven/" p["groupId"] "/" p["artifactId"] "@" p["version"] }'
}

# The works and licences that NOTICE gives for a file, parted by a tab.
noticed() {
  sed -En "s|^$1 +(.*[^, ]) +(([^ ]+, )*[^ ]+)\$|\\1\\t\\2|p" "$distribution/NOTICE" |
    sed -E ':more; s/(\t.*), /\1 AND /; t more'
}

# For a work whose jar does not say what it is: component_from_pom WORK LICENCE JAR
component_from_pom() {
  local artifact found
  case $1 in
    Bouncy*) artifact=org.bouncycastle/bcprov-jdk18on ;;
    kXML*) artifact=net.sf.kxml/kxml2 ;;
    *JNA* | Java\ Native*) artifact=net.java.dev.jna/jna ;;
    *) fail "add the Maven artifact of '$1' to target-images/lib/sbom.sh" ;;
  esac
  found=$(cat "$checkout"/{.,felix-runtime,bundles/*}/pom.xml | tr -d ' \n' |
    sed -n "s,.*<artifactId>${artifact#*/}</artifactId><version>\([0-9][^<]*\)<.*,\1,p")
  [[ -n $found ]] || fail "no pom gives the version of $artifact"
  component "${artifact#*/}" "$found" "$2" "pkg:maven/$artifact@$found" "$3"
}

# application_components HOME
application_components() {
  local jar file rows work_name licence jar_version
  for jar in "$1"/{lib,bundles}/*.jar; do
    file=${jar#"$1"/}
    rows=$(noticed "$file")
    jar_version=$(manifest_header "$jar" Bundle-Version)
    if [[ $file == lib/lanspan.jar || $file == bundles/org.lanspan.* ]]; then
      component "$(basename "$jar" .jar)" "${jar_version:-$version}" Apache-2.0 \
        "$(maven_purl "$jar")" "$jar"
      # Others' works inside one of our bundles.
      while IFS=$'\t' read -r work_name licence && [[ -n $work_name ]]; do
        component_from_pom "$work_name" "$licence" "$jar"
      done <<<"$rows"
    elif [[ -z $rows ]]; then
      fail "$file has no row in NOTICE; add its name and licence there"
    elif [[ -z $jar_version ]]; then
      component_from_pom "${rows%$'\t'*}" "${rows##*$'\t'}" "$jar"
    else
      component "$(basename "$jar" .jar)" "$jar_version" "${rows##*$'\t'}" \
        "$(maven_purl "$jar")" "$jar"
    fi
  done
}

# runtime_components ARCH
runtime_components() {
  local debs package deb_version purl
  debs=$(runtime_packages "$1")
  for package in $(carried_packages); do
    deb_version=$(dpkg-deb -f "$debs/$package.deb" Version)
    purl="pkg:deb/debian/$package@$deb_version?arch=$(dpkg-deb -f "$debs/$package.deb" Architecture)"
    component "$package" "$deb_version" "${CARRIED[$package]}" "${purl//+/%2B}&distro=debian-12" \
      "$debs/$package.deb"
  done
}

# sbom COMPONENTS
sbom() {
  jq -Rn --arg name "lanspan-$feature" --arg version "$version" '{
    bomFormat: "CycloneDX",
    specVersion: "1.5",
    version: 1,
    metadata: {
      timestamp: (env.SOURCE_DATE_EPOCH | tonumber | todate),
      component: {type: "application", $name, $version, licenses: [{expression: "Apache-2.0"}]}
    },
    components: [inputs | split("\t") | {
      type: "library",
      name: .[0],
      version: .[1],
      licenses: [{expression: .[2]}],
      purl: .[3],
      properties: [{name: "lanspan:file", value: .[4]}],
      hashes: [{alg: "SHA-256", content: .[5]}]
    } | with_entries(select(.value != ""))]
  }' "$1"
}
