/** The code under test: it places an order, and tries again while the shop is busy. */
export async function placeOrder(baseUrl, items) {
  for (let attempt = 1; ; attempt++) {
    const response = await fetch(`${baseUrl}/orders`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify({ items }),
    });
    if (response.ok) return response.json();
    if (response.status !== 503 || attempt === 3)
      throw new Error(`The shop said ${response.status}`);
  }
}
