package measure

import "strings"

// derivativeName names the values of a polynomial's system, which are its derivatives.
func derivativeName(order int) string { return "y" + strings.Repeat("'", order) }
