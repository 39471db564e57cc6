package measure

import (
	"errors"
	"fmt"
	"iter"
	"math/big"
	"sync"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render/scene"
)

// maxDigits is the most digits that a scene gives to an irrational number, and so the most
// decimal places that a value can have.
const maxDigits = 10000

// Options say which values are wanted, and how well. The zero value asks for the function
// itself, to 15 digits of its size. If the scene has an address, the function is continued
// along it.
type Options struct {
	// Derivative is the order of the derivative to take, if any.
	Derivative int
	// Integral takes the integral from the left end.
	Integral bool
	// Side takes a limit from one side, which matters at a jump or a corner.
	Side interp.Side
	// Branches gives at each x every distinct value of the continuations by words of the
	// scene's depth, likeliest first. The scene's address, if it has one, comes before this.
	Branches bool

	// Places is the number of decimal places.
	Places int
	// Exact asks for fractions.
	Exact bool

	// Warn, if not nil, is told when values have far fewer places than were asked for.
	// [Point.Places] says so too.
	Warn func(message string)
}

func (o Options) check() error {
	switch {
	case o.Places < 0 || o.Places > maxDigits:
		return &OptionError{"Places", fmt.Errorf("expected from 1 to the limit of %d, but found %d", maxDigits, o.Places)}
	case o.Exact && o.Places != 0:
		return &OptionError{"Places", errors.New("exact values have no decimal places")}
	case o.Integral && o.Derivative != 0:
		return &OptionError{"Integral", errors.New("take the integral or a derivative, and not both")}
	case o.Side < interp.Both || o.Side > interp.Right:
		return &OptionError{"Side", fmt.Errorf("expected Both, Left or Right, but found %d", o.Side)}
	}
	return nil
}

func (o Options) calculus() bool { return o.Derivative != 0 || o.Integral }

// precise reports whether the options ask for more than float64 can give.
func (o Options) precise() bool { return o.Exact || o.Places > 0 }

func (o Options) warnf(format string, args ...any) {
	if o.Warn != nil {
		o.Warn(fmt.Sprintf(format, args...))
	}
}

// A Point is the value of a function at an x.
type Point struct {
	X Number
	// Y has a number for each of [Evaluator.Names].
	Y []Number
	// Each of Y is written to within 10^-Places of the truth, unless Options.Exact made it exact.
	Places int

	// Where Options.Branches applies, Probability is the share of the words whose continuation
	// has this value, and Word is the first of the shortest that do. Otherwise both are nil.
	Probability *big.Rat
	Word        ifs.Word
}

// An Evaluator gives the values of a scene's function. Goroutines may share one.
//
// Its sequences compute each value when it is asked for, and end after an error unless their
// method says otherwise. A method that does not apply to the scene or to the options gives an
// error that matches errors.ErrUnsupported.
type Evaluator struct {
	scene   *scene.Scene
	subject *scene.Subject
	view    scene.View
	options Options
	graph   func() (graph, error)
}

// NewEvaluator checks a scene and the options. Later changes to the scene do not affect it.
func NewEvaluator(s *scene.Scene, options Options) (*Evaluator, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	s = s.Clone()
	subject, view, err := s.Build(options.Places)
	if err != nil {
		return nil, err
	}
	// A fractal's vertices may be irrational while the values at them are fractions.
	if options.Exact && subject.Rounded() && !kindOf(subject).onFractal {
		return nil, &OptionError{"Exact", errors.New("the scene has irrational numbers, so its values are not fractions")}
	}
	return &Evaluator{
		scene:   s,
		subject: subject,
		view:    view,
		options: options,
		graph:   sync.OnceValues(func() (graph, error) { return graphOf(subject) }),
	}, nil
}

// Names names the function's values, such as y, or y and y2.
func (e *Evaluator) Names() []string {
	names := []string{"y"}
	name := kindOf(e.subject).valueName
	for j := 1; j < e.subject.Coordinates()-1; j++ {
		names = append(names, name(j))
	}
	return names
}

// Letters is the number of maps that a word may use, as ifs.Word.Text needs. It is 0 if the
// function has no continuations.
func (e *Evaluator) Letters() int {
	g, err := e.graph()
	if err != nil {
		return 0
	}
	return g.Letters()
}

// blameScene makes a *scene.Error of a fault that lies with the scene as a whole.
func (e *Evaluator) blameScene(err error) error {
	if _, placed := errors.AsType[*scene.Error](err); placed {
		return err
	}
	return e.scene.Blame("", err)
}

// sequence turns a function that yields items, and then returns an error, into a sequence of
// both. The function must return nil once yield has returned false.
func sequence[T any](produce func(yield func(T, error) bool) error) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		if err := produce(yield); err != nil {
			var none T
			yield(none, err)
		}
	}
}
