#!/bin/sh
# Builds static archives of the solve command, and their checksums.
#
# usage: scripts/release.sh [VERSION [OS/ARCH...]]
#
# VERSION defaults to what git describes. Without targets it builds Linux, macOS
# and Windows for amd64 and arm64. The files go to dist/, or to $DIST.
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)
version=${1:-$(git -C "$root" describe --tags --always --dirty)}
[ $# -eq 0 ] || shift
[ $# -gt 0 ] || set -- linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
case $version in
*[!A-Za-z0-9.+_-]*)
	echo "release.sh: '$version' is not a version such as v1.0.0" >&2
	exit 2
	;;
esac

mkdir -p "${DIST:=$root/dist}"
dist=$(cd "$DIST" && pwd)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
trap 'exit 130' INT TERM
mkdir "$stage/out"

# build OS ARCH writes one archive to $stage/out.
build() {
	name=solve-$version-$1-$2
	mkdir "$stage/$name"
	CGO_ENABLED=0 GOOS=$1 GOARCH=$2 go -C "$root" build -trimpath \
		-ldflags "-s -w -X main.version=$version" -o "$stage/$name/" ./cmd/solve
	for item in LICENSE README.md docs examples; do
		[ ! -e "$root/$item" ] || cp -R "$root/$item" "$stage/$name/"
	done
	cp "$root/scripts/START.txt" "$stage/$name/"
	if [ "$1" != windows ]; then
		tar -C "$stage" -czf "$stage/out/$name.tar.gz" "$name"
	elif command -v zip >/dev/null; then
		(cd "$stage" && zip -qr "out/$name.zip" "$name")
	else
		(cd "$stage" && python3 -m zipfile -c "out/$name.zip" "$name")
	fi
	echo "built $name"
}

for target; do
	build "${target%/*}" "${target#*/}"
done

cd "$stage/out"
if command -v sha256sum >/dev/null; then
	sha256sum -- * >../SHA256SUMS
else
	shasum -a 256 -- * >../SHA256SUMS
fi
mv -- * ../SHA256SUMS "$dist/"
echo "wrote $dist/SHA256SUMS"
