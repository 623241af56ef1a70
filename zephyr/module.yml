name: pron
build:
  cmake: zephyr
  kconfig: zephyr/Kconfig
