Tests:
  Verbs:
    போ+past+3sgm: போனான்
    கொடு+past+3sgf: [கொடுத்தாள், கொடுத்தா]
