"first": |-
  !!!!$
  !#!#!
  @!!!$
second: |-
  a.#
  ..A
