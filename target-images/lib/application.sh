# shellcheck shell=bash disable=SC2154
# The part of the distribution that one feature needs.

# manifest_header JAR NAME
manifest_header() {
  unzip -p "$1" META-INF/MANIFEST.MF | sed -z 's/\r//g; s/\n //g' | sed -n "s/^$2: //p"
}

# The symbolic names that bnd resolved for a feature.
bundles_of() {
  grep -o '[[:alnum:]._-]*;version=' <(sed -n '/^-runbundles/,/[^\\]$/p' "$1") | cut -d';' -f1
}

# application FOLDER
application() {
  local home=$1 jar name wanted other
  mkdir -p "$home"/{bundles,features}
  cp -r --no-preserve=mode "$distribution"/{bin,lib,LICENSE,NOTICE} "$home"
  chmod 755 "$home"/bin/*
  wanted=$(bundles_of "$distribution/features/$feature.bndrun")
  for jar in "$distribution"/bundles/*.jar; do
    name=$(manifest_header "$jar" Bundle-SymbolicName)
    if grep -qxF "${name%%;*}" <<<"$wanted"; then
      install -m 644 "$jar" "$home/bundles"
    fi
  done
  # `run --feature` may choose any feature whose bundles are all here.
  for other in "$distribution"/features/*.bndrun; do
    if ! grep -qvxF "$wanted" <(bundles_of "$other"); then
      install -m 644 "$other" "$home/features"
    fi
  done
}
