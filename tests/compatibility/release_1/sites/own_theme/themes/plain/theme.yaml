params:
  colours: {sky: grey}
