package expr

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

var decimal = regexp.MustCompile(`^(?:\d+\.?\d*|\.\d+)(?:[eE]([-+]?\d+))?`)

// Parse reads a formula. An error gives the column, and what was expected there.
func Parse(text string) (*Formula, error) {
	if len(text) > maxLength {
		return nil, fmt.Errorf("the formula is %d bytes long, and the limit is %d", len(text), maxLength)
	}
	p := parser{rest: strings.ReplaceAll(text, "−", "-"), column: 1}
	p.skip(0)
	root, err := p.sum()
	if err != nil {
		return nil, err
	}
	if p.rest != "" {
		return nil, p.expected("an operator or the end")
	}
	return &Formula{root}, nil
}

type parser struct {
	rest    string
	column  int
	nesting int
}

// skip passes so many bytes, and the space after them.
func (p *parser) skip(bytes int) {
	rest := strings.TrimLeftFunc(p.rest[bytes:], unicode.IsSpace)
	p.column += utf8.RuneCountInString(p.rest[:len(p.rest)-len(rest)])
	p.rest = rest
}

func (p *parser) take(symbols ...string) (string, bool) {
	for _, s := range symbols {
		if strings.HasPrefix(p.rest, s) {
			p.skip(len(s))
			return s, true
		}
	}
	return "", false
}

func (p *parser) expected(what string) error {
	if p.rest == "" {
		return syntaxError(p.column, "expected %s, but the formula ends", what)
	}
	found, _ := utf8.DecodeRuneInString(p.rest)
	return syntaxError(p.column, "expected %s, but found %q", what, found)
}

func (p *parser) sum() (*node, error) { return p.chain(p.product, "+", "-") }

func (p *parser) product() (*node, error) { return p.chain(p.signed, "*", "/") }

func (p *parser) chain(operand func() (*node, error), operators ...string) (*node, error) {
	left, err := operand()
	for err == nil {
		column := p.column
		operator, ok := p.take(operators...)
		if !ok {
			return left, nil
		}
		var right *node
		right, err = operand()
		left = &node{column: column, name: operator, args: []*node{left, right}}
	}
	return nil, err
}

// signed binds looser than a power, so -2^2 is -4.
func (p *parser) signed() (*node, error) {
	p.nesting++
	if p.nesting > maxNesting {
		return nil, syntaxError(p.column, "the formula nests deeper than the limit of %d", maxNesting)
	}
	defer func() { p.nesting-- }()
	column := p.column
	sign, ok := p.take("-", "+")
	if !ok {
		return p.power()
	}
	operand, err := p.signed()
	return &node{column: column, name: sign, args: []*node{{number: new(big.Rat)}, operand}}, err
}

func (p *parser) power() (*node, error) {
	base, err := p.atom()
	if err != nil {
		return nil, err
	}
	column := p.column
	if _, ok := p.take("^", "**"); !ok {
		return base, nil
	}
	exponent, err := p.signed()
	return &node{column: column, name: "^", args: []*node{base, exponent}}, err
}

func (p *parser) atom() (*node, error) {
	n := &node{column: p.column}
	if match := decimal.FindStringSubmatch(p.rest); match != nil {
		const maxExponent = maxBits / 4
		if power, _ := strconv.Atoi(match[1]); power > maxExponent || power < -maxExponent {
			return nil, syntaxError(p.column, "the exponent is beyond the limit of %d", maxExponent)
		}
		n.number, _ = new(big.Rat).SetString(match[0])
		p.skip(len(match[0]))
		return n, nil
	}
	if strings.HasPrefix(p.rest, "(") {
		return p.bracket()
	}
	after := strings.TrimLeftFunc(p.rest, inName)
	n.name = p.rest[:len(p.rest)-len(after)]
	if n.name == "" {
		return nil, p.expected("a number, a name or a bracket")
	}
	p.skip(len(n.name))
	if !strings.HasPrefix(p.rest, "(") {
		return n, nil
	}
	if functions[n.name] == nil && derived[n.name] == "" {
		return nil, syntaxError(n.column, "there is no function %q", n.name)
	}
	argument, err := p.bracket()
	if err != nil {
		return nil, err
	}
	if template := derived[n.name]; template != "" {
		return fill(template, n.column, argument), nil
	}
	n.args = []*node{argument}
	return n, nil
}

func inName(r rune) bool { return unicode.IsLetter(r) || r == '_' || '0' <= r && r <= '9' }

func (p *parser) bracket() (*node, error) {
	p.skip(1)
	inner, err := p.sum()
	if err != nil {
		return nil, err
	}
	if _, ok := p.take(")"); !ok {
		return nil, p.expected("an operator or a closing bracket")
	}
	return inner, nil
}
