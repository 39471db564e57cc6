package value

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/frondlab/frond/ifs/expr"
)

// nearlyNumbers returns texts of which many are numbers, and many just fail to be.
func nearlyNumbers() []string {
	random := rand.New(rand.NewPCG(1, 1))
	texts := []string{"", "true", "false", "-true", "-0", "0.0", "010/3", "1/0", "+1/+2", "1_0/3", "0x10/3", "1e99", "1e-99", "1e100"}
	for range 20000 {
		var text strings.Builder
		for _, mark := range []string{"-", ".", "e", "-", "/"} {
			if random.IntN(3) > 0 {
				continue
			}
			text.WriteString(mark)
			for range random.IntN(1 << random.IntN(6)) {
				text.WriteByte("0123456789"[random.IntN(10)])
			}
		}
		texts = append(texts, text.String(), strings.TrimPrefix(text.String(), "-"))
	}
	return texts
}

func TestALiteralIsWhatItsFormulaGives(t *testing.T) {
	read := 0
	for _, text := range nearlyNumbers() {
		got := literal(text)
		if got == nil {
			continue
		}
		read++
		formula, err := expr.Parse(text)
		if err != nil {
			t.Fatalf("%q was read, but is no formula: %v", text, err)
		}
		// The text of a fraction also shows whether it is in lowest terms.
		if want, err := formula.Value(64, nil); err != nil || got.String() != want.String() {
			t.Fatalf("%q gave %v, but is %v (%v)", text, got, want, err)
		}
	}
	if read < 3000 {
		t.Errorf("only %d texts were read", read)
	}
}

func TestOnlyPlainNumbersAndTruthValuesAreBare(t *testing.T) {
	bare := regexp.MustCompile(`^(true|false|-?(0|[1-9]\d{0,17})(\.\d+)?(e-?\d{1,2})?)$`)
	for _, text := range nearlyNumbers() {
		if got := isBare(text); got != bare.MatchString(text) {
			t.Fatalf("isBare(%q) is %v", text, got)
		}
	}
}
