package scene

import (
	"fmt"
)

// Rows returns, as typed, the numbers of "maps", "points", "scale" or "weights".
// The last two have one number in each row. It is nil if the scene lacks the key.
func (s *Scene) Rows(key string) (rows [][]string) {
	if v, ok := s.top[key]; ok {
		for _, row := range v.items() {
			var texts []string
			for _, item := range row.items() {
				texts = append(texts, item.text)
			}
			rows = append(rows, texts)
		}
	}
	return rows
}

// SetRows replaces what Rows returns. Resolve checks the numbers.
func (s *Scene) SetRows(key string, rows [][]string) error {
	if !s.has(key) {
		return &Error{s.name, fmt.Errorf("a scene of this kind has no key %s", quote(key))}
	}
	all := value{place: key, list: []value{}}
	for _, texts := range rows {
		row := value{place: key, list: []value{}}
		for _, text := range texts {
			row.list = append(row.list, value{place: key, text: text})
		}
		if len(texts) == 1 {
			row = row.list[0]
		}
		all.list = append(all.list, row)
	}
	s.top[key] = all
	return nil
}

// Params returns the scene's parameters as typed.
func (s *Scene) Params() map[string]string {
	params := map[string]string{}
	for name, v := range s.params {
		params[name] = v.text
	}
	return params
}
