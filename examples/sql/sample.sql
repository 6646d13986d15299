-- A small shop.
CREATE TABLE IF NOT EXISTS customer (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name VARCHAR(80) NOT NULL COLLATE nocase,
    "the key" TEXT UNIQUE,
    credit DECIMAL(8, 2) DEFAULT -1.5 CHECK (credit > -100)
);
CREATE TABLE sale (
    customer INTEGER, item TEXT, price REAL DEFAULT (0),
    PRIMARY KEY (customer, item),
    CONSTRAINT known FOREIGN KEY (customer) REFERENCES customer (id)
) WITHOUT ROWID;
CREATE UNIQUE INDEX by_item ON sale (item DESC, customer) WHERE price NOT NULL;
CREATE TEMP VIEW dear AS SELECT s.* FROM main.sale AS s WHERE price BETWEEN 10 AND 1e3;

INSERT OR IGNORE INTO customer (name) VALUES ('O''Neil'), ('Zoë') RETURNING id;
INSERT INTO sale VALUES (1, 'tea', 2.5)
    ON CONFLICT (customer, item) DO UPDATE SET price = excluded.price;
UPDATE sale SET (item, price) = ('green tea', price * 2) WHERE item LIKE 't%' ESCAPE '\';

/* Totals, and a count
   from 1 to 3. */
WITH RECURSIVE n (i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n WHERE i < 3)
SELECT DISTINCT c.name, count(*), CASE WHEN sum(price) > 5 THEN 'many' ELSE 'few' END AS size
FROM customer c LEFT OUTER JOIN sale ON sale.customer = c.id, n
WHERE c.id IN (SELECT customer FROM sale) AND NOT EXISTS (SELECT 1 FROM dear)
GROUP BY c.name HAVING CAST(max(i) AS INTEGER) = 3
ORDER BY 2 DESC NULLS LAST LIMIT 10 OFFSET 0;

DELETE FROM sale WHERE price IS NOT DISTINCT FROM NULL
