package table

import (
	"slices"
	"strings"

	"github.com/frondlab/frond/render/internal/read/text"
)

// choose settles the columns of x and y.
func (r *reader) choose() (err error) {
	c := choice{reader: r, x: counted, ys: make([]int, len(r.Y))}
	if r.X != "" {
		c.x, err = r.find("`x`", r.X)
		if err != nil {
			return err
		}
	}
	for i, name := range r.Y {
		c.ys[i], err = r.find("`y`", name)
		if err != nil {
			return err
		}
	}
	c.contents = r.survey()
	if r.X == "" || len(r.Y) == 0 {
		if err := c.complete(); err != nil {
			return err
		}
	}
	r.chosen = append([]int{c.x}, c.ys...)
	r.XName = r.name(c.x)
	for _, y := range c.ys {
		r.YNames = append(r.YNames, r.name(y))
	}
	r.Table.Dates = c.x != counted && c.holdsDates(c.x)
	for i, content := range c.contents {
		if content.isValue() {
			r.valueWidth = i + 1
		}
	}
	return nil
}

// A choice is the columns of x and y, while they are being chosen.
type choice struct {
	*reader
	// contents is what each column mostly holds.
	contents []content
	x        int
	ys       []int
	// Of the columns not yet taken, free are those of values, the likeliest first. Those of words,
	// and the empty ones that have a name, are unusable.
	free, unusable []int
}

// complete chooses whichever of x and y the options left open, and warns if there was any doubt.
func (c *choice) complete() error {
	for i, content := range c.contents {
		switch {
		case i == c.x || slices.Contains(c.ys, i):
		case content.isValue():
			c.free = append(c.free, i)
		case content == word || c.name(i) != "":
			c.unusable = append(c.unusable, i)
		}
	}
	candidates := len(c.free)
	c.dropRowNumbers()
	// A lone column of values is y, against the count of the rows.
	if c.x == counted && len(c.free) > 0 && len(c.free)+len(c.ys) > 1 {
		c.takeX()
	}
	if len(c.ys) == 0 {
		if err := c.takeY(); err != nil {
			return err
		}
	}
	passedOver := len(c.unusable) > 0 && c.unusable[0] < max(c.x, slices.Max(c.ys))
	switch {
	case c.x == counted && len(c.unusable) > 0:
		c.warn("took column %s against 1, 2, 3, since column %s does not hold numbers or dates", c.labels(c.ys), c.label(c.unusable[0]))
	case c.x != counted && (len(c.free) > 0 || passedOver || candidates > 2):
		c.warn("took column %s as x and %s as y, out of %d; `x` and `y` choose others", c.label(c.x), c.labels(c.ys), c.width)
	}
	return nil
}

// dropRowNumbers passes over the first column of a saved data frame, which has no name and
// numbers the rows, if enough columns are left without it.
func (c *choice) dropRowNumbers() {
	enough := len(c.free) > 1 && len(c.free)+len(c.ys) > 2
	nameless := len(c.headers) > 0 && c.name(0) == ""
	if enough && nameless && c.free[0] == 0 && c.numbersTheRows(0) {
		c.free = c.free[1:]
	}
}

func (c *choice) holdsDates(column int) bool {
	return c.contents[column] == dated || c.hasCompactDates(column)
}

// preferName moves the first free column of this name to the front.
func (c *choice) preferName(name string) {
	i := slices.IndexFunc(c.free, func(column int) bool { return strings.EqualFold(c.name(column), name) })
	if i > 0 {
		c.free = slices.Concat(c.free[i:i+1], c.free[:i], c.free[i+1:])
	}
}

func (c *choice) takeX() {
	// Dates cannot be y, so if they come second they change places with the first.
	if len(c.free) > 1 && !c.holdsDates(c.free[0]) {
		second := c.free[1]
		if c.contents[second] == dated || c.namesDates(second) && c.hasCompactDates(second) {
			c.free[0], c.free[1] = second, c.free[0]
		}
	}
	c.preferName("x")
	c.x = c.free[0]
	c.free = c.free[1:]
}

// takeY takes the likeliest column of numbers. It refuses where the column that was probably
// meant is empty or has units, since another would give a wrong picture.
func (c *choice) takeY() error {
	c.preferName("y")
	first := c.data[0]
	i := slices.IndexFunc(c.free, func(column int) bool { return c.contents[column] == numeric })
	empty := slices.IndexFunc(c.unusable, func(column int) bool { return c.contents[column] == absent })
	switch {
	case empty >= 0 && (i < 0 || c.x == counted):
		return text.Errorf(first.line, "column %s has no values; fill it, or choose columns with `x` and `y`", c.label(c.unusable[empty]))
	case i < 0:
		return text.Errorf(first.line, "found no column of numbers for y in rows such as %s; add one, or choose columns with `x` and `y`", text.Quote(first.raw))
	case c.x == counted && len(c.unusable) > 0 && c.unusable[0] > c.free[i] && hasUnit(first.cell(c.unusable[0])):
		return text.Errorf(first.line, "column %s has units in its cells, as in %s; move them to the header, or choose another column with `y`",
			c.label(c.unusable[0]), text.Quote(first.cell(c.unusable[0])))
	}
	c.ys = []int{c.free[i]}
	c.free = slices.Delete(c.free, i, i+1)
	return nil
}
