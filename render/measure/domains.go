package measure

import (
	"context"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/frondlab/frond/ifs"
)

// maxWords bounds the continuations whose domains are listed.
const maxWords = 1 << 20

// A Domain is the interval on which a continuation is defined. Either end may be infinite.
type Domain struct {
	Address  ifs.Address
	From, To Number
}

// Domains gives the domain of the continuation along the scene's address, or else those of all
// the words of the scene's depth, in order.
func (e *Evaluator) Domains(ctx context.Context) iter.Seq2[Domain, error] {
	return sequence(func(yield func(Domain, error) bool) error {
		ev, err := e.begin()
		if err != nil {
			return err
		}
		addresses, err := ev.addresses()
		if err != nil {
			return err
		}
		for _, address := range addresses {
			if err := ctx.Err(); err != nil {
				return err
			}
			domain, err := ev.domain(address)
			if err != nil {
				return err
			}
			if !yield(domain, nil) {
				break
			}
		}
		return nil
	})
}

func (ev *evaluation) addresses() ([]ifs.Address, error) {
	letters := ev.target.Letters()
	if math.Pow(float64(letters), float64(ev.view.Depth)) > maxWords {
		return nil, ev.scene.Blame("depth", fmt.Errorf("that is more than the limit of %d words", maxWords))
	}
	addresses := []ifs.Address{ev.query.Along}
	for range ev.view.Depth {
		var longer []ifs.Address
		for _, address := range addresses {
			for letter := range letters {
				longer = append(longer, ifs.Address{Prefix: append(slices.Clip(address.Prefix), letter)})
			}
		}
		addresses = longer
	}
	return addresses, nil
}

func (ev *evaluation) domain(address ifs.Address) (Domain, error) {
	from, to, err := ev.target.Domain(address)
	if err != nil {
		return Domain{}, err
	}
	domain := Domain{Address: address, From: Number{float: math.Inf(-1)}, To: Number{float: math.Inf(1)}}
	if from != nil {
		domain.From = ev.exactX(from)
	}
	if to != nil {
		domain.To = ev.exactX(to)
	}
	return domain, nil
}
