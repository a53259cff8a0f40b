# A 120 m ro-ro passenger ferry. Her hull is buoyant up to the deck over the vehicles. The ship and all her figures are invented.
# Metres and tonnes; x forward from the aft perpendicular, y to port, z up from the baseline. "#12" is frame 12.
format: 1
name: Example Crossing
type: roro_passenger
description: An invented twin-screw day ferry for 800 passengers, with one enclosed vehicle deck.
length_bp: 120
breadth: 22.0
depth: 7.8  # to the bulkhead deck, on which the vehicles stand
summer_draught: 5.2
freeboard_type: B
bilge_keel_area: 30
service_speed: 19
eu_service: false
passengers: 800
crew: 45

hull: {file: ferry.stl, units: m}
frames:
  spacings:
    - {from_frame: 0, spacing: 0.8}
draught_marks:
  - {name: Aft, x: 12}
  - {name: Midships, x: 60}
  - {name: Forward, x: 115}

# Boxes are cut to the hull, so they may reach beyond it. Together the spaces fill the hull.
spaces:
  # Aft of the machinery
  - name: Steering gear room
    use: machinery
    boxes: [{x: [-5, "#6"], y: [-12, 12], z: [0, 7.8]}]
  - name: Aft trim tank
    tank: {content: ballast, density: 1.025, structure_factor: 0.98}
    declared_capacity: 216
    boxes: [{x: ["#6", "#18"], y: [-4, 4], z: [0, 5.6]}]
  - name: Aft store
    use: stores
    boxes: [{x: ["#6", "#18"], y: [-12, 12], z: [0, 7.8]}]
    subtract_spaces: [Aft trim tank]
  - name: Shaft room
    use: machinery
    boxes: [{x: ["#18", "#30"], y: [-12, 12], z: [0, 7.8]}]

  # Machinery, with its tanks inboard
  - name: Lubricating oil
    tank: {content: lubricating_oil, density: 0.9, structure_factor: 0.98}
    declared_capacity: 20.1
    boxes: [{x: ["#34", "#42"], y: [-2, 2], z: [0.6, 1.4]}]
  - name: Sludge
    tank: {content: sludge, density: 0.95, structure_factor: 0.98}
    declared_capacity: 15.1
    boxes: [{x: ["#46", "#52"], y: [-2, 2], z: [0.6, 1.4]}]
  - name: Main engine room
    use: machinery
    boxes: [{x: ["#30", "#45"], y: [-12, 12], z: [1.4, 7.8]}]
  - name: Day tank P
    tank: {content: diesel_oil, density: 0.86, structure_factor: 0.98}
    declared_capacity: 21.1
    boxes: [{x: ["#53", "#57"], y: [0, 2.4], z: [4.4, 7.2]}]
  - name: Day tank S
    tank: {content: diesel_oil, density: 0.86, structure_factor: 0.98}
    declared_capacity: 21.1
    mirror_of: Day tank P
  - name: Generator room
    use: machinery
    boxes: [{x: ["#45", "#57"], y: [-12, 12], z: [1.4, 7.8]}]
    subtract_spaces: [Day tank P, Day tank S]
  - name: Fuel P
    tank:
      content: diesel_oil
      density: 0.86
      structure_factor: 0.98
      sounding_pipe: [[46, 0.5, 1.4], [46, 0.5, 7.9]]
    declared_capacity: 148
    boxes: [{x: ["#57", "#66"], y: [0, 5], z: [1.4, 5.6]}]
  - name: Fuel S
    tank:
      content: diesel_oil
      density: 0.86
      structure_factor: 0.98
      sounding_pipe: [[46, -0.5, 1.4], [46, -0.5, 7.9]]
    declared_capacity: 148
    mirror_of: Fuel P
  - name: Fuel treatment room
    use: machinery
    boxes: [{x: ["#57", "#69"], y: [-12, 12], z: [1.4, 7.8]}]
    subtract_spaces: [Fuel P, Fuel S]

  # Forward of the machinery. Frame 141 is the collision bulkhead
  - name: Heeling P
    tank: {content: ballast, density: 1.025, structure_factor: 0.98}
    declared_capacity: 143
    boxes: [{x: ["#69", "#81"], y: [8.6, 12], z: [1.4, 7.8]}]
  - name: Heeling S
    tank: {content: ballast, density: 1.025, structure_factor: 0.98}
    declared_capacity: 143
    mirror_of: Heeling P
  - name: Stabiliser room
    use: machinery
    boxes: [{x: ["#69", "#81"], y: [-12, 12], z: [1.4, 7.8]}]
    subtract_spaces: [Heeling P, Heeling S]
  - name: Sewage
    tank: {content: sewage, density: 1.0, structure_factor: 0.98}
    declared_capacity: 113
    boxes: [{x: ["#83", "#91"], y: [-3, 3], z: [1.4, 4.4]}]
  - name: Pump room
    use: machinery
    boxes: [{x: ["#81", "#93"], y: [-12, 12], z: [1.4, 7.8]}]
    subtract_spaces: [Sewage]
  - name: Fresh water P
    tank:
      content: fresh_water
      density: 1.0
      structure_factor: 0.98
      sounding_pipe: [[76.4, 0.5, 1.4], [76.4, 0.5, 7.9]]
    declared_capacity: 90.3
    boxes: [{x: ["#95", "#103"], y: [0, 4], z: [1.4, 5]}]
  - name: Fresh water S
    tank:
      content: fresh_water
      density: 1.0
      structure_factor: 0.98
      sounding_pipe: [[76.4, -0.5, 1.4], [76.4, -0.5, 7.9]]
    declared_capacity: 90.3
    mirror_of: Fresh water P
  - name: Provision store
    use: stores
    boxes: [{x: ["#93", "#105"], y: [-12, 12], z: [1.4, 7.8]}]
    subtract_spaces: [Fresh water P, Fresh water S]
  - name: Workshop
    use: stores
    boxes: [{x: ["#105", "#117"], y: [-12, 12], z: [1.4, 7.8]}]
  - name: Forward void
    use: void
    boxes: [{x: ["#117", "#129"], y: [-12, 12], z: [1.4, 7.8]}]
  - name: Bow thruster room
    use: machinery
    boxes: [{x: ["#129", "#141"], y: [-12, 12], z: [0, 7.8]}]
  - name: Fore peak
    tank: {content: ballast, density: 1.025, structure_factor: 0.98}
    declared_capacity: 186
    boxes: [{x: ["#141", 128], y: [-12, 12], z: [0, 7.8]}]

  # The double bottom runs from side to side, so that flooding it does not heel her
  - name: Double bottom 7
    use: void
    boxes: [{x: ["#30", "#45"], y: [-12, 12], z: [0, 1.4]}]
    subtract_spaces: [Lubricating oil]
  - name: Double bottom 6
    use: void
    boxes: [{x: ["#45", "#57"], y: [-12, 12], z: [0, 1.4]}]
    subtract_spaces: [Sludge]
  - name: Double bottom 5
    use: void
    boxes: [{x: ["#57", "#69"], y: [-12, 12], z: [0, 1.4]}]
  - name: Double bottom 4
    use: void
    boxes: [{x: ["#69", "#81"], y: [-12, 12], z: [0, 1.4]}]
  - name: Double bottom 3
    tank: {content: ballast, density: 1.025, structure_factor: 0.98}
    declared_capacity: 241
    boxes: [{x: ["#81", "#93"], y: [-12, 12], z: [0, 1.4]}]
  - name: Double bottom 2
    tank: {content: ballast, density: 1.025, structure_factor: 0.98}
    declared_capacity: 199
    boxes: [{x: ["#93", "#105"], y: [-12, 12], z: [0, 1.4]}]
  - name: Double bottom 1
    tank: {content: ballast, density: 1.025, structure_factor: 0.98}
    declared_capacity: 227
    boxes: [{x: ["#105", "#129"], y: [-12, 12], z: [0, 1.4]}]

  # Above the bulkhead deck
  - name: Vehicle deck
    use: roro
    boxes: [{x: [-5, "#141"], y: [-12, 12], z: [7.8, 15]}]
  - name: Bow door space
    use: void
    boxes: [{x: ["#141", 128], y: [-12, 12], z: [7.8, 15]}]

# Unprotected openings set the downflooding angle. Weathertight ones must stay above the water after damage.
openings:
  - {name: Engine room ventilator P, at: [30, 8, 17.5], kind: unprotected, space: Main engine room}
  - {name: Engine room ventilator S, at: [30, -8, 17.5], kind: unprotected, space: Main engine room}
  - {name: Generator room ventilator P, at: [41, 8, 17.5], kind: unprotected, space: Generator room}
  - {name: Generator room ventilator S, at: [41, -8, 17.5], kind: unprotected, space: Generator room}
  - {name: Aft vehicle deck ventilator P, at: [3, 9, 15.8], kind: unprotected, space: Vehicle deck}
  - {name: Aft vehicle deck ventilator S, at: [3, -9, 15.8], kind: unprotected, space: Vehicle deck}
  - {name: Forward vehicle deck ventilator P, at: [102, 8, 15.8], kind: unprotected, space: Vehicle deck}
  - {name: Forward vehicle deck ventilator S, at: [102, -8, 15.8], kind: unprotected, space: Vehicle deck}
  - {name: Heeling air pipe P, at: [60, 10.5, 14], kind: weathertight, space: Heeling P}
  - {name: Heeling air pipe S, at: [60, -10.5, 14], kind: weathertight, space: Heeling S}
  - {name: Steering gear ventilator P, at: [1, 9, 14.1], kind: weathertight, space: Steering gear room}
  - {name: Steering gear ventilator S, at: [1, -9, 14.1], kind: weathertight, space: Steering gear room}
  - {name: Bow thruster ventilator P, at: [109, 4, 14.4], kind: weathertight, space: Bow thruster room}
  - {name: Bow thruster ventilator S, at: [109, -4, 14.4], kind: weathertight, space: Bow thruster room}
  - {name: Stern door P, at: [-4, 6, 7.8], kind: watertight, space: Vehicle deck}
  - {name: Stern door S, at: [-4, -6, 7.8], kind: watertight, space: Vehicle deck}
  - {name: Engine room door P, at: [28, 1.5, 8], kind: watertight, space: Main engine room}
  - {name: Engine room door S, at: [28, -1.5, 8], kind: watertight, space: Main engine room}

# Side views of what stands above the hull.
windage:
  - name: Passenger decks
    points: [[8, 13.2], [108, 13.2], [103, 19], [14, 19], [14, 16.1], [8, 16.1]]
  - name: Crew deck and bridge
    points: [[48, 19], [101, 19], [100, 21.8], [101, 24.6], [90, 24.6], [90, 21.8], [48, 21.8]]
  - name: Funnel
    points: [[27, 19], [41, 19], [37, 29], [28, 29]]

lightship: {mass: 6300, lcg: 56.3, vcg: 9.7}

# A bare number is per cent of capacity. Tanks that are not named are empty.
conditions:
  - name: Passengers and vehicles, departure
    load: full
    voyage: departure
    notes: >-
      All passengers and a full vehicle deck, at the summer load line.
    items:
      - {name: Crew and effects, mass: 6, lcg: 72, vcg: 20}
      - {name: Passengers, mass: 60, lcg: 60, vcg: 15.2}
      - {name: Luggage, mass: 16, lcg: 60, vcg: 14.5}
      - {name: Stores and spares, mass: 40, lcg: 70, vcg: 5}
      - {name: Provisions, mass: 40, lcg: 79, vcg: 6.2}
      - {name: Lorries and trailers, mass: 1640, lcg: 55, vcg: 9.8}
      - {name: Cars, mass: 120, lcg: 90, vcg: 8.5}
    tanks:
      Fuel P: 95
      Fuel S: 95
      Day tank P: 90
      Day tank S: 90
      Lubricating oil: 90
      Fresh water P: 100
      Fresh water S: 100
      Heeling P: 40
      Heeling S: 40
      Sewage: 10
      Sludge: 10

  - name: Passengers and vehicles, arrival
    load: full
    voyage: arrival
    items:
      - {name: Crew and effects, mass: 6, lcg: 72, vcg: 20}
      - {name: Passengers, mass: 60, lcg: 60, vcg: 15.2}
      - {name: Luggage, mass: 16, lcg: 60, vcg: 14.5}
      - {name: Stores and spares, mass: 40, lcg: 70, vcg: 5}
      - {name: Provisions, mass: 4, lcg: 79, vcg: 6.2}
      - {name: Lorries and trailers, mass: 1640, lcg: 55, vcg: 9.8}
      - {name: Cars, mass: 120, lcg: 90, vcg: 8.5}
    tanks:
      Fuel P: 5
      Fuel S: 5
      Day tank P: 50
      Day tank S: 50
      Lubricating oil: 30
      Fresh water P: 10
      Fresh water S: 10
      Heeling P: 40
      Heeling S: 40
      Sewage: 80
      Sludge: 60

  - name: Passengers only, departure
    load: no_cargo
    voyage: departure
    items:
      - {name: Crew and effects, mass: 6, lcg: 72, vcg: 20}
      - {name: Passengers, mass: 60, lcg: 60, vcg: 15.2}
      - {name: Luggage, mass: 16, lcg: 60, vcg: 14.5}
      - {name: Stores and spares, mass: 40, lcg: 70, vcg: 5}
      - {name: Provisions, mass: 40, lcg: 79, vcg: 6.2}
    tanks:
      Fuel P: 95
      Fuel S: 95
      Day tank P: 90
      Day tank S: 90
      Lubricating oil: 90
      Fresh water P: 100
      Fresh water S: 100
      Heeling P: 40
      Heeling S: 40
      Sewage: 10
      Sludge: 10

  - name: Passengers only, arrival
    load: no_cargo
    voyage: arrival
    items:
      - {name: Crew and effects, mass: 6, lcg: 72, vcg: 20}
      - {name: Passengers, mass: 60, lcg: 60, vcg: 15.2}
      - {name: Luggage, mass: 16, lcg: 60, vcg: 14.5}
      - {name: Stores and spares, mass: 40, lcg: 70, vcg: 5}
      - {name: Provisions, mass: 4, lcg: 79, vcg: 6.2}
    tanks:
      Fuel P: 5
      Fuel S: 5
      Day tank P: 50
      Day tank S: 50
      Lubricating oil: 30
      Fresh water P: 10
      Fresh water S: 10
      Heeling P: 40
      Heeling S: 40
      Sewage: 80
      Sludge: 60
      Double bottom 2: 100
      Double bottom 3: 100

# The passengers crowd into these areas, from the ship's side inwards, four to a square metre.
intact:
  crowding:
    passenger_vcg: 15.2
    areas:
      - {name: Lower saloons, x: [16, 96], y: [-10.6, 10.6], deck: 13.2, usable: 0.5}
      - {name: Upper saloons and boat deck, x: [20, 92], y: [-10.6, 10.6], deck: 16.1, usable: 0.6}

# The highest places with people, for the excessive acceleration criterion.
second_generation:
  places:
    - {name: Bridge, x: 98, z: 22.8}
    - {name: Sun deck, x: 20, z: 20}

# SOLAS II-1 part B-1. The zones end at the main bulkheads, and only the fuel and heeling tanks' sides count as
# barriers. The draughts and GM are left to be proposed.
subdivision:
  zones:
    - {forward: "#6", barriers: [], decks: [7.8]}
    - {forward: "#18", barriers: [], decks: [7.8]}
    - {forward: "#30", barriers: [], decks: [7.8]}
    - {forward: "#45", barriers: [], decks: [1.4, 7.8]}
    - {forward: "#57", barriers: [], decks: [1.4, 7.8]}
    - {forward: "#69", barriers: [6], decks: [1.4, 7.8]}
    - {forward: "#81", barriers: [2.39], decks: [1.4, 7.8]}
    - {forward: "#93", barriers: [], decks: [1.4, 7.8]}
    - {forward: "#105", barriers: [], decks: [1.4, 7.8]}
    - {forward: "#117", barriers: [], decks: [1.4, 7.8]}
    - {forward: "#129", barriers: [], decks: [1.4, 7.8]}
    - {forward: "#141", barriers: [], decks: [7.8]}
  survival_craft_moment: 230  # one lifeboat of 18 t loaded, swung out to 12.8 m from the centreline

tables:
  trims: [0, 0.5, 1]
