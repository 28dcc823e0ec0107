# Builds this machine's package and, where the machine is CI's own, installs and uses it.
set -euo pipefail
arch=$(go env GOARCH)
VERSION=0.0.0 GOFLAGS="$(go env GOFLAGS) -trimpath=false" packaging/build "linux/$arch"
if [ "${CI:-}" = true ] && [ "$(id -u)" = 0 ]; then
	packaging/check "dist/jsspd_0.0.0_$arch.deb"
else
	echo "Not installing the package: that takes root and CI=true."
fi
