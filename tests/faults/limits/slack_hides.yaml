# Slack tanks would list her past 1°. With her tanks empty she is judged to the other side too.
format: 1
name: A8
type: other
length_bp: 60.0
breadth: 11.13
depth: 6.42
summer_draught: 4.37
hull:
  boxes:
  - x: [0.0, 60.0]
    y: [-5.565, 5.565]
    z: [0.0, 6.42]
    slopes:
    - view: plan
      start: [48.0, 5.565]
      end: [60.0, 1.0]
      keep: starboard
    - view: plan
      start: [48.0, -5.565]
      end: [60.0, -2.26]
      keep: port
    - view: profile
      start: [0.0, 2.0]
      end: [8.0, 0.0]
      keep: above
appendages:
- name: sp
  boxes:
  - x: [10.0, 45.0]
    y: [-7.065, 5.695]
    z: [4.59, 7.42]
spaces:
- name: E0
  boxes:
  - x: [-1.0, 4.63]
    y: [-20.0, 20.0]
    z: [-1.0, 20.0]
- name: C1
  boxes:
  - x: [4.63, 16.57]
    y: [-3.78, 3.78]
    z: [1.0, 20.0]
- name: D1
  boxes:
  - x: [4.63, 16.57]
    y: [-3.78, 3.78]
    z: [-1.0, 1.0]
- name: P1
  boxes:
  - x: [4.63, 16.57]
    y: [3.78, 20.0]
    z: [-1.0, 20.0]
- name: S1
  boxes:
  - x: [4.63, 16.57]
    y: [-20.0, -3.78]
    z: [-1.0, 20.0]
- name: C2
  boxes:
  - x: [16.57, 25.84]
    y: [-3.78, 3.78]
    z: [1.0, 20.0]
- name: D2
  boxes:
  - x: [16.57, 25.84]
    y: [-3.78, 3.78]
    z: [-1.0, 1.0]
  tank: {content: fuel_oil, density: 0.9}
- name: P2
  boxes:
  - x: [16.57, 25.84]
    y: [3.78, 20.0]
    z: [-1.0, 20.0]
- name: S2
  boxes:
  - x: [16.57, 25.84]
    y: [-20.0, -3.78]
    z: [-1.0, 20.0]
- name: C3
  boxes:
  - x: [25.84, 35.81]
    y: [-3.78, 3.78]
    z: [1.0, 20.0]
- name: D3
  boxes:
  - x: [25.84, 35.81]
    y: [-3.78, 3.78]
    z: [-1.0, 1.0]
- name: P3
  boxes:
  - x: [25.84, 35.81]
    y: [3.78, 20.0]
    z: [-1.0, 20.0]
- name: S3
  boxes:
  - x: [25.84, 35.81]
    y: [-20.0, -3.78]
    z: [-1.0, 20.0]
  tank: {content: ballast, density: 1.025}
- name: C4
  boxes:
  - x: [35.81, 45.98]
    y: [-3.78, 3.78]
    z: [1.0, 20.0]
- name: D4
  boxes:
  - x: [35.81, 45.98]
    y: [-3.78, 3.78]
    z: [-1.0, 1.0]
- name: P4
  boxes:
  - x: [35.81, 45.98]
    y: [3.78, 20.0]
    z: [-1.0, 20.0]
- name: S4
  boxes:
  - x: [35.81, 45.98]
    y: [-20.0, -3.78]
    z: [-1.0, 20.0]
- name: E5
  boxes:
  - x: [45.98, 61.0]
    y: [-20.0, 20.0]
    z: [-1.0, 20.0]
openings:
- name: V0
  at: [46.19, 0.41, 7.89]
  kind: unprotected
- name: V1
  at: [39.46, -2.37, 8.37]
  kind: weathertight
- name: V2
  at: [40.75, 3.03, 7.61]
  kind: unprotected
lightship: {mass: 770.0, lcg: 28.5, vcg: 3.0}
conditions:
- name: 4.592 (-0.08)
  items:
  - {name: c, mass: 970.68616, lcg: 30.026141, tcg: -0.067632, vcg: 5.85509}
tables:
  limit_draughts: [2.88]
  trims: [0.0]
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
