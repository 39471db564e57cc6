package knots

// An Origin says which cell of which table a map belongs to. The zero value says none.
//
// ifs.Map embeds one. It has no exported fields or methods, so packages ifs and interp can pass
// a table to each other inside its maps, and promise nothing of it to their users.
type Origin struct {
	table *Table
	cell  int
}

func (o *Origin) ownOrigin() *Origin { return o }

// A Holder is a pointer to a type that embeds an Origin.
type Holder[M any] interface {
	*M
	ownOrigin() *Origin
}

// Locate returns the table and the cell that an origin names, or a nil table.
func Locate(o Origin) (table *Table, cell int) { return o.table, o.cell }

// Maps returns a map for each cell of a table, which holds nothing but its origin.
func Maps[M any, H Holder[M]](t *Table) []M {
	maps := make([]M, t.Len())
	for n := range maps {
		*H(&maps[n]).ownOrigin() = Origin{t, n}
	}
	return maps
}

// TableOf returns the table of which these are all the maps, in order; or else nil.
func TableOf[M any, H Holder[M]](maps []M) *Table {
	if len(maps) == 0 {
		return nil
	}
	t := H(&maps[0]).ownOrigin().table
	if t == nil || t.Len() != len(maps) {
		return nil
	}
	for n := range maps {
		if *H(&maps[n]).ownOrigin() != (Origin{t, n}) {
			return nil
		}
	}
	return t
}
