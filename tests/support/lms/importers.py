"""Models of what Moodle and Canvas do with an imported gradebook, written from their source code.

Moodle: grade/import/csv/classes/load_data.php, and `update_final_grade` in lib/grade/grade_item.php.
Canvas: lib/gradebook_importer.rb.
"""

import csv
import io


def _rows(file):
    return list(csv.reader(io.StringIO(file.decode("utf-8-sig"), newline="")))


class MoodleGrades:
    """`grades` is by address and item. The teacher maps each column to the item with its title."""

    def __init__(self, addresses, activities=()):
        self.addresses, self.activities = set(addresses), set(activities)
        self.grades, self.overridden = {}, set()

    def import_csv(self, file):
        (_, _, *items), *rows = _rows(file)
        if unknown := [row[0] for row in rows if row[0] not in self.addresses]:
            raise LookupError(f"User mapping error: {unknown}. Nothing is imported.")
        for address, _, *cells in rows:
            for item, cell in zip(items, cells, strict=True):
                self.grades[address, item] = float(cell) if cell else None
                if item in self.activities:  # even for a blank
                    self.overridden.add((address, item))

    def pass_back(self, address, item, points):
        if (address, item) not in self.overridden:
            self.grades[address, item] = points


class CanvasGrades:
    """`grades` is by login and assignment. A cell that differs from Canvas's replaces it, even a blank."""

    def __init__(self, grades):
        self.grades = dict(grades)

    def import_csv(self, file):
        header, _points_possible, *rows = _rows(file)
        for row in rows:
            for title, cell in zip(header[5:], row[5:], strict=True):
                self.grades[row[3], title] = cell
        self.grades = {place: grade for place, grade in self.grades.items() if grade}
