# Listing further she passes, and with a lower G she rests on a flat part of her curve.
format: 1
name: A14
type: other
length_bp: 60.0
breadth: 10.53
depth: 5.91
summer_draught: 4.61
hull:
  boxes:
  - x: [0.0, 60.0]
    y: [-5.265, 5.265]
    z: [0.0, 5.91]
    slopes:
    - view: plan
      start: [48.0, 5.265]
      end: [60.0, 1.0]
      keep: starboard
    - view: plan
      start: [48.0, -5.265]
      end: [60.0, -2.85]
      keep: port
    - view: profile
      start: [0.0, 2.0]
      end: [8.0, 0.0]
      keep: above
appendages:
- name: well
  boxes:
  - x: [15.0, 42.0]
    y: [-9.0, 9.0]
    z: [5.02, 9.0]
  buoyant: false
- name: fc
  boxes:
  - x: [42.0, 50.0]
    y: [-4.265, 4.265]
    z: [5.81, 8.91]
  - x: [0.0, 15.0]
    y: [-5.265, 5.265]
    z: [5.81, 8.91]
spaces:
- name: E0
  boxes:
  - x: [-1.0, 4.77]
    y: [-20.0, 20.0]
    z: [-1.0, 20.0]
- name: C1
  boxes:
  - x: [4.77, 16.94]
    y: [-3.16, 3.16]
    z: [1.0, 20.0]
- name: D1
  boxes:
  - x: [4.77, 16.94]
    y: [-3.16, 3.16]
    z: [-1.0, 1.0]
- name: P1
  boxes:
  - x: [4.77, 16.94]
    y: [3.16, 20.0]
    z: [-1.0, 20.0]
- name: S1
  boxes:
  - x: [4.77, 16.94]
    y: [-20.0, -3.16]
    z: [-1.0, 20.0]
- name: C2
  boxes:
  - x: [16.94, 26.63]
    y: [-3.16, 3.16]
    z: [1.0, 20.0]
- name: D2
  boxes:
  - x: [16.94, 26.63]
    y: [-3.16, 3.16]
    z: [-1.0, 1.0]
  tank: {content: fuel_oil, density: 0.9}
- name: P2
  boxes:
  - x: [16.94, 26.63]
    y: [3.16, 20.0]
    z: [-1.0, 20.0]
- name: S2
  boxes:
  - x: [16.94, 26.63]
    y: [-20.0, -3.16]
    z: [-1.0, 20.0]
- name: C3
  boxes:
  - x: [26.63, 35.21]
    y: [-3.16, 3.16]
    z: [1.0, 20.0]
- name: D3
  boxes:
  - x: [26.63, 35.21]
    y: [-3.16, 3.16]
    z: [-1.0, 1.0]
- name: P3
  boxes:
  - x: [26.63, 35.21]
    y: [3.16, 20.0]
    z: [-1.0, 20.0]
- name: S3
  boxes:
  - x: [26.63, 35.21]
    y: [-20.0, -3.16]
    z: [-1.0, 20.0]
  tank: {content: ballast, density: 1.025}
- name: C4
  boxes:
  - x: [35.21, 46.74]
    y: [-3.16, 3.16]
    z: [1.0, 20.0]
- name: D4
  boxes:
  - x: [35.21, 46.74]
    y: [-3.16, 3.16]
    z: [-1.0, 1.0]
- name: P4
  boxes:
  - x: [35.21, 46.74]
    y: [3.16, 20.0]
    z: [-1.0, 20.0]
- name: S4
  boxes:
  - x: [35.21, 46.74]
    y: [-20.0, -3.16]
    z: [-1.0, 20.0]
- name: E5
  boxes:
  - x: [46.74, 61.0]
    y: [-20.0, 20.0]
    z: [-1.0, 20.0]
openings:
- name: V0
  at: [43.43, 0.5, 7.36]
  kind: weathertight
- name: V1
  at: [21.62, -1.11, 8.52]
  kind: unprotected
- name: V2
  at: [11.37, 2.84, 7.46]
  kind: unprotected
lightship: {mass: 769.0, lcg: 28.5, vcg: 3.0}
conditions:
- name: 3.477 (-0.03)
  items:
  - {name: c, mass: 1585.73414, lcg: 31.535304, tcg: -0.099523, vcg: 3.708249}
tables:
  limit_draughts: [4.06]
  trims: [-1.2]
damage_cases:
- name: E0
  spaces: [E0]
  rule: marpol
- name: P1
  spaces: [P1]
  rule: marpol
- name: S3
  spaces: [S3]
  rule: marpol
- name: P2+D2
  spaces: [P2, D2]
  rule: marpol
- name: C2
  spaces: [C2]
  rule: marpol
- name: S4+D4
  spaces: [S4, D4]
  rule: marpol
- name: C4
  spaces: [C4]
  rule: marpol
- name: S3+D3+C3
  spaces: [S3, D3, C3]
  rule: marpol
damage_rules:
- {rule: marpol, generate: false}
damage: {intermediate_stages: 2}
