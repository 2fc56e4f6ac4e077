from repaircards.importing import rules

IMPORT_RULES = [rules.Cards, rules.WorkOrders]
