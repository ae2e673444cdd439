# content/curves/curve.md makes a page of each record. A circle is [radius, speed]; a negative speed turns clockwise.
- name: Astroid
  circles: [[3, 1], [1, -3]]
  tags: [cusps, envelopes]
  description: Four cusps, drawn by a wheel inside a ring of four times its size.
  content: |
    Let a ladder slide down a wall while its foot slides along the floor. The ladder never quite enters the
    region above a certain curve, and that curve is a quarter of an astroid. The folding door of a bus sweeps
    out a piece of the same shape, which is why there is so little room to stand beside one.

- name: Cardioid
  circles: [[2, 1], [-1, 2]]
  tags: [cusps, envelopes]
  description: One cusp, drawn by a coin that rolls around another of the same size.
  content: |
    The name means heart-shaped, though an apple is nearer the mark. It is the outline of the main body of the
    Mandelbrot set, the pattern in which a stage microphone hears, and the curve that appears when you
    [draw the two times table on a circle](/posts/times-table/).

- name: Deltoid
  circles: [[2, 1], [1, -2]]
  tags: [cusps]
  description: Three cusps, drawn by a wheel inside a ring of three times its size.
  content: |
    Every tangent to a deltoid is cut off by the curve at the same length. So a needle of that length can be
    turned right round inside it, touching all three sides as it goes, in half the area that it would need
    if it spun about its middle.

- name: Ellipse
  circles: [[3, 1], [1, -1]]
  description: Two circles that turn at the same speed in opposite directions.
  content: |
    Twice in every turn the two radii line up and add, and twice they oppose each other and subtract. Those
    are the long and the short axis. Make the radii equal and the short axis vanishes: two circular motions
    then make a perfectly straight line.

- name: Limaçon
  slug: limacon
  circles: [[1, 1], [1, 2]]
  tags: [loops]
  description: A cardioid whose pen sticks out past the rim, so that the cusp opens into a loop.
  content: |
    Move the pen of a [cardioid](/curves/cardioid/) towards the hub and the cusp relaxes into a dimple. Move it
    outwards and the line crosses itself. With the two radii equal, as here, the curve can be used to divide
    any angle into three, which ruler and compass cannot do.

- name: Nephroid
  circles: [[3, 1], [-1, 3]]
  tags: [cusps, envelopes]
  description: Two cusps, and the bright curve at the bottom of a cup in sunlight.
  content: |
    Parallel rays that strike the inside of a round wall are not brought to one focus. They crowd together
    along half a nephroid, with its cusp midway between the centre and the wall. The name means kidney-shaped.

- name: Quadrifolium
  circles: [[1, 3], [1, -1]]
  tags: [loops]
  description: A rose with four petals, from two circles of the same size.
  content: |
    When the two radii are equal, the pen passes through the centre each time they point opposite ways, and
    between two visits it draws a petal. The four petals together cover exactly half of the circle that
    encloses them.

- name: Trefoil
  circles: [[1, 1], [2, -2]]
  tags: [loops]
  description: The shadow of the simplest knot.
  content: |
    The line crosses itself three times. Follow it round, passing over and under by turns, and you have tied
    an overhand knot and joined its ends. No knot can be drawn with fewer crossings.
