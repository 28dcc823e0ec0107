# Read by packaging/build, in a folder where usr/ holds what a tarball holds.
name: jsspd
version: ${VERSION}
arch: ${DEB_ARCH}
platform: linux
section: science
priority: optional
maintainer: ${MAINTAINER}
license: MIT
description: |
  job shop scheduling daemon and solver
  jsspd works through a queue of job shop scheduling runs on every core, with
  checkpoints, cron campaigns and Prometheus metrics. jsspctl is its client,
  and also solves single shops without it.
depends: [init-system-helpers, passwd]
suggests: [prometheus]
contents:
  - {src: usr, dst: /usr, type: tree}
  - {src: usr/share/jsspd/jsspd.toml, dst: /etc/jsspd/jsspd.toml, type: config}
scripts:
  postinstall: debian/postinst
  preremove: debian/prerm
  postremove: debian/postrm
