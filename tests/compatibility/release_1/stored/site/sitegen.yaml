theme: small
feeds: false
