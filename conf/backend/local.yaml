name: local
about: Worker processes on this machine
