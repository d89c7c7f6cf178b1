package table

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// chances reads a column of probabilities. Its bare numbers are fractions, unless its title or their sizes show percentages.
type chances struct {
	column int
	// titled says that the title has a percent sign.
	titled bool
	// Of the bare numbers, fraction says that one lies between 0 and 1, and largest is the greatest.
	fraction bool
	largest  float64
}

// topScore is the highest mark on the usual scales of likelihood.
const topScore = 10

func newChances(b block, column int, titled bool) chances {
	c := chances{column: column, titled: titled}
	for _, r := range b.body {
		if value, signed, err := parseChance(r.value(column)); err == nil && !signed {
			c.fraction = c.fraction || value > 0 && value < 1
			c.largest = max(c.largest, value)
		}
	}
	return c
}

func parseChance(text string) (value float64, signed bool, err error) {
	number, signed := strings.CutSuffix(tidy(text), "%")
	number = strings.Replace(trim(number), ",", ".", 1)
	value, err = strconv.ParseFloat(number, 64)
	if err != nil || strings.Trim(number, "0123456789.eE+-") != "" {
		return 0, false, fmt.Errorf("%.40q is not a chance such as 30%% or 0.3", text)
	}
	return value, signed, nil
}

// read returns the chance in a row, from 0 to 1, or nil for an empty cell.
func (c chances) read(r row) (*float64, error) {
	text := r.value(c.column)
	if text == "" {
		return nil, nil
	}
	value, signed, err := parseChance(text)
	percent := signed || c.titled || c.largest > topScore && !c.fraction
	share := value
	if percent {
		const places = 1e12 // so that 7% is 0.07
		share = math.Round(value*places/100) / places
	}
	switch {
	case err != nil:
		return nil, err
	case !signed && c.titled && c.largest <= 1 && c.fraction:
		return nil, fmt.Errorf("%.40s could be a fraction or a percentage; write the sign in the cell, as in 30%%", text)
	case !percent && value > 1:
		return nil, fmt.Errorf("the chance %.40s is outside 0 to 1 (100%%), and may be a score; write a percentage with its sign", text)
	case share < 0 || share > 1:
		return nil, fmt.Errorf("the chance %.40s is outside 0%% to 100%%", text)
	}
	return &share, nil
}
