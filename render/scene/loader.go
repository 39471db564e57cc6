package scene

// A Loader settles what a file leaves open. Its zero value reads as Load does.
type Loader struct {
	// Entry is the name, or the number from 1, of an entry in an .ifs or a .flame.
	Entry string `scene:"entry"`
	// X and Y are a table's columns, by name or by number from 1.
	X       string      `scene:"x"`
	Y       []string    `scene:"y"`
	Decimal DecimalMark `scene:"decimal"`
	Dates   DateOrder   `scene:"dates"`
	Repeats Repeats     `scene:"repeats"`
}

// A DecimalMark is what parts a table's whole numbers from their fractions.
type DecimalMark string

// The decimal marks.
const (
	DecimalPoint DecimalMark = "point"
	DecimalComma DecimalMark = "comma"
)

// A DateOrder is the order of day, month and year in a table's dates.
type DateOrder string

// The orders of dates.
const (
	DMY     DateOrder = "dmy"
	MDY     DateOrder = "mdy"
	YMD     DateOrder = "ymd"
	NoDates DateOrder = "none" // what looks like a date is a number
)

// Repeats says which value to take where a table has an x twice.
type Repeats string

// The choices among repeats.
const (
	TakeMean  Repeats = "mean"
	TakeFirst Repeats = "first"
	TakeLast  Repeats = "last"
)

// Load reads a scene, as the function Load does.
func (l Loader) Load(name string) (*Scene, error) { return load(name, tableOf("Loader", l)) }

// Samples reads two columns of a table in float64, and so up to a greater length than Load.
func (l Loader) Samples(name string) (*Samples, error) {
	return readSamples(name, tableOf("Loader", l))
}
