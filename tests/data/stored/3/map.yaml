format_version: 1
time: {column: t, zone: Europe/Berlin}
series: true
columns:
  moment_fa: {column: M, unit: MN*m}
